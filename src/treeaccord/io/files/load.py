"""Loads a file or standard input as a document. It unpacks gzip, and refuses what is too large."""

import io
import os
import sys
from typing import BinaryIO, cast

from ...errors import InputError
from ...limits import checkpoint
from ..document import GZIP_MARK, Document
from ..options import Path
from .decode import decode, from_text, refuse_binary
from .find import Source

MAX_BYTES = 2**30
"""Of one file, after unpacking."""

_CHUNK = 2**22


def open_source(source: Source, encoding: str | None) -> Document:
    """A source as a document. That of a tree object has no text, and only names it in messages."""
    if source.path is not None:
        return load(source.path, encoding)
    if isinstance(source.content, str):
        return from_text(source.content, source.name)
    if isinstance(source.content, bytes):
        return from_bytes(source.content, source.name, encoding)
    return Document(source.name, b"")


def load(path: Path, encoding: str | None = None) -> Document:
    """The file at a path, or standard input for ``"-"``, as a document."""
    source = "standard input" if path == "-" else os.fsdecode(path)
    try:
        if path == "-":
            data = _read(sys.stdin.buffer if sys.stdin else io.BytesIO(), source, encoding)
        else:
            with open(path, "rb") as file:
                _check_size(os.fstat(file.fileno()).st_size, source)
                data = _read(file, source, encoding)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {cause}", source) from None
    return from_bytes(data, source, encoding)


def from_bytes(data: bytes, source: str, encoding: str | None = None) -> Document:
    if data.startswith(GZIP_MARK):
        import gzip
        import zlib

        try:
            data = _read(cast(BinaryIO, gzip.GzipFile(fileobj=io.BytesIO(data))), source, encoding)
        except (OSError, EOFError, zlib.error):
            raise InputError("this gzip file is damaged or cut short", source) from None
    return decode(data, source, encoding)


def _read(stream: BinaryIO, source: str, encoding: str | None) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        _check_size(size, source)
        if len(chunks) == 1 and not chunks[0].startswith(GZIP_MARK):
            refuse_binary(chunks[0], source, encoding)
        chunks.append(chunk)
        checkpoint()
    return b"".join(chunks)


def _check_size(size: int, source: str) -> None:
    if size > MAX_BYTES:
        cause = f"it is over {MAX_BYTES / 2**30:g} GiB unpacked, the limit for one file; split it"
        raise InputError(cause, source)
