"""From a path to a decoded document."""

import os
import sys

from ..errors import InputError
from .document import Document

Path = str | os.PathLike[str]


def load(path: Path, encoding: str | None = None) -> Document:
    source = "standard input" if path == "-" else os.fspath(path)
    try:
        if path == "-":
            data = sys.stdin.buffer.read()
        else:
            with open(path, "rb") as file:
                data = file.read()
        return from_text(data.decode(encoding or "utf-8-sig"), source)
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot be read: {error}", source) from None


def from_text(text: str, source: str) -> Document:
    return Document(source, text.replace("\r\n", "\n").replace("\r", "\n").encode())
