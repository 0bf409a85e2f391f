"""Writes output files so that a reader sees the old content or all of the new."""

import errno
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO, cast

from ...errors import UsageError

READER_IS_GONE = (errno.EPIPE, errno.ECONNRESET, errno.EINVAL)
"""On Windows a broken pipe is EINVAL."""

_ENDING_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU", "SIGUSR1", "SIGUSR2")
_MOST_LINKS = 40
_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def identity(file: str | int) -> tuple[int, int] | None:
    """What all the paths and descriptors of one regular file share. None if it is no such file."""
    with suppress(OSError, ValueError):
        found = os.stat(file)
        if stat.S_ISREG(found.st_mode) and found.st_ino:
            return found.st_dev, found.st_ino
    return None


def is_stream(path: str) -> bool:
    """Is it written as it stands, as a pipe, a device or a file that the shell has opened is?"""
    return _descriptor(path) is not None or (os.path.exists(path) and not os.path.isfile(path))


def _descriptor(path: str) -> int | None:
    """The open descriptor that a path stands for, as ``/dev/stdout`` does."""
    link = path
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(link)
        if name.isdigit() and re.fullmatch(
            rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", os.path.realpath(folder)
        ):
            return int(name)
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    file = identity(path)
    return next((own for own in (1, 2) if file and identity(own) == file), None)


def obstacle(path: str) -> str | None:
    """Why the file cannot be written, as far as that can be told without trying."""
    target = os.path.realpath(path)
    if os.path.isdir(target):
        return "it is a folder"
    if is_stream(path):
        return None
    if not os.path.isdir(folder := os.path.dirname(target)):
        return "its folder does not exist"
    # Renaming over a file needs no leave to write it, and the superuser needs none at all.
    if os.path.exists(target) and not (
        os.access(target, os.W_OK) and os.stat(target).st_mode & _WRITE_BITS
    ):
        return "it is read-only"
    return None if os.access(folder, os.W_OK) else "its folder is read-only"


@contextmanager
def replacing(path: str) -> Iterator[TextIO]:
    """A stream whose content becomes the file at `path` if the block ends well."""
    in_place = False
    try:
        if cause := obstacle(path):
            raise UsageError(f"{path}: cannot be written: {cause}")
        if in_place := is_stream(path):
            descriptor = _descriptor(path)
            with _opened(path if descriptor is None else os.dup(descriptor), "w") as stream:
                yield stream
        else:
            with _draft_of(os.path.realpath(path)) as stream:
                yield stream
    except OSError as error:
        if not (in_place and error.errno in READER_IS_GONE):
            raise UsageError(f"{path}: cannot be written: {error.strerror}") from None


def _opened(file: str | int, mode: str) -> TextIO:
    return cast(TextIO, open(file, mode, encoding="utf-8", errors="backslashreplace", newline="\n"))


@contextmanager
def _draft_of(target: str) -> Iterator[TextIO]:
    draft = os.path.join(os.path.dirname(target), f".treeaccord-{os.urandom(6).hex()}")
    with _removed_at_last(draft):
        with _opened(draft, "x") as stream:
            with suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)


@contextmanager
def _removed_at_last(path: str) -> Iterator[None]:
    """Remove a file after the block, or before a signal, as from a cluster, ends the process."""
    import signal

    def remove() -> None:
        with suppress(FileNotFoundError):
            os.unlink(path)

    def end(number: int, _: object) -> None:
        with suppress(OSError):
            remove()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    caught = []
    try:
        # Only the main thread may catch signals.
        with suppress(ValueError):
            for number in (getattr(signal, name, None) for name in _ENDING_SIGNALS):
                if number is not None and signal.getsignal(number) == signal.SIG_DFL:
                    signal.signal(number, end)
                    caught.append(number)
        yield
    finally:
        remove()
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def write_text(path: str, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text)


def write_lines(path: str, lines: Iterable[str]) -> None:
    with replacing(path) as stream:
        stream.writelines(line + "\n" for line in lines)
