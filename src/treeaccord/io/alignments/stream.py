"""An alignment file as text that is read bit by bit, and what its readers hand their rows to."""

import codecs
import gzip
import io
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, Protocol, TextIO, cast

from ...errors import InputError, UsageError
from ..document import GZIP_MARK
from ..files.decode import HEAD, choose_encoding
from ..files.load import load
from ..options import Path

_CHARACTERS_FOR_FORMAT = 1 << 16


class Rows(Protocol):
    """What the reader of an alignment hands its rows to."""

    def begin(self, name: str, line: int) -> int:
        """A new row. Returns its number."""

    def add(self, row: int, sites: str) -> None:
        """Its next sites. Blanks among them do not count."""


class TextFile:
    """A text that can be opened again and again. A pipe cannot, and so is held in memory."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path, self._encoding, self.source = path, encoding, os.fsdecode(path)
        self.document = None
        if not os.path.isfile(path) or path == "-":
            self.document = load(path, encoding)
            self.source, self._encoding = self.document.source, "utf-8"
        try:
            codecs.lookup(self._encoding or "utf-8")
        except LookupError:
            raise UsageError(f"{self.source}: {encoding!r} is not a known text encoding") from None
        with self.opened() as text:
            self.head = text.read(_CHARACTERS_FOR_FORMAT).lstrip()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.source, line)

    @contextmanager
    def opened(self) -> Iterator[TextIO]:
        """The text from its start, unpacked and decoded."""
        try:
            with io.BytesIO(self.document.data) if self.document else open(self.path, "rb") as raw:
                stream = cast(BinaryIO, raw)
                if _peek(stream).startswith(GZIP_MARK):
                    stream = cast(BinaryIO, gzip.GzipFile(fileobj=stream))
                # An XML declaration is of no concern here.
                encoding = choose_encoding(_peek(stream).lstrip(b"<"), self._encoding) or "utf-8"
                with io.TextIOWrapper(stream, encoding, "surrogateescape") as text:
                    if text.read(1) != "\ufeff":
                        text.seek(0)
                    yield text
        except (OSError, EOFError, zlib.error, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise self.error(f"cannot be read: {cause}") from None


def _peek(stream: BinaryIO) -> bytes:
    head = stream.read(HEAD)
    stream.seek(0)
    return head


def decoded(name: str) -> str:
    """Bytes that were not UTF-8 are taken as Windows-1252, as they are in tree files."""
    if name.isascii():
        return name
    raw = name.encode(errors="surrogateescape")
    return name if raw.decode(errors="ignore") == name else raw.decode("cp1252", "replace")


def site_count(text: str) -> int:
    ascii_text = text if text.isascii() else text.encode("ascii", "ignore").decode()
    return len(ascii_text) - text.count(" ") - text.count("\t") - text.count("\n")
