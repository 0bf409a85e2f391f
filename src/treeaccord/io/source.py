"""From a path to a document: folders, standard input, gzip and the limit on size."""

import io
import os
import sys
from typing import BinaryIO, cast

from ..errors import InputError
from ..limits import checkpoint
from .decode import decode, refuse_binary
from .document import Document

Path = str | os.PathLike[str]

MAX_BYTES = 2**30
"""Of one file, after unpacking."""

_CHUNK = 2**24


def load(path: Path, encoding: str | None = None) -> Document:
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
    if data.startswith(b"\x1f\x8b"):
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
        if len(chunks) == 1 and not chunks[0].startswith(b"\x1f\x8b"):
            refuse_binary(chunks[0], source, encoding)
        chunks.append(chunk)
        checkpoint()
    return b"".join(chunks)


def _check_size(size: int, source: str) -> None:
    if size > MAX_BYTES:
        cause = f"it is over {MAX_BYTES / 2**30:g} GiB unpacked, the limit for one file; split it"
        raise InputError(cause, source)


def list_folder(folder: Path) -> tuple[list[str], list[str]]:
    """The files, and anything else, in order of name. Hidden ones are left out."""
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", os.fspath(folder)) from None
    paths = [os.path.join(folder, name) for name in names]
    return list(filter(os.path.isfile, paths)), [path for path in paths if not os.path.isfile(path)]
