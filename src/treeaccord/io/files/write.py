"""Writes output files so that a reader sees the old content or all of the new."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ...errors import UsageError


@contextmanager
def replacing(path: str) -> Iterator[TextIO]:
    """A stream whose content becomes the file at `path` if the block ends well."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device cannot be replaced.
            with open(path, "w", encoding="utf-8") as stream:
                yield stream
            return
        target = os.path.realpath(path)
        draft = os.path.join(os.path.dirname(target), f".treeaccord-{os.urandom(6).hex()}")
        try:
            with open(draft, "x", encoding="utf-8", errors="backslashreplace") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(draft, target)
        finally:
            with suppress(FileNotFoundError):
                os.unlink(draft)
    except OSError as error:
        raise UsageError(f"{path}: cannot be written: {error.strerror}") from None


def write_text(path: str, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text)
