"""Standard output and error. They may be closed, full, or a pipe that nobody reads any more.

None of that may turn into an exit code that reads as a verdict.
"""

import errno
import io
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from ..errors import UsageError
from ..io.files.write import READER_IS_GONE
from ..wording import printable


def prepare() -> None:
    """Open all three streams: a closed one's descriptor would go to the next file opened."""
    for descriptor in (0, 1, 2):
        try:
            os.fstat(descriptor)
        except OSError:
            # Open for reading only, so that writing still fails.
            os.open(os.devnull, os.O_RDONLY)
    sys.stdout = sys.stdout or open(1, "w", closefd=False)  # noqa: SIM115
    sys.stderr = sys.stderr or open(2, "w", closefd=False)  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


def print_lines(lines: Iterable[str]) -> None:
    """Write to standard output. A reader that has seen enough ends that, and is no error."""
    on_terminal = sys.stdout.isatty()
    try:
        for line in lines:
            sys.stdout.write((printable(line) if on_terminal else line) + "\n")
        sys.stdout.flush()
    except OSError as error:
        _give_up(sys.stdout)
        if error.errno not in READER_IS_GONE:
            cause = "it is closed" if error.errno == errno.EBADF else error.strerror
            raise UsageError(f"standard output cannot be written: {cause}") from None


def tell(text: str) -> None:
    """Write to standard error. A message that is lost changes nothing."""
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except OSError:
        _give_up(sys.stderr)


def _give_up(stream: TextIO) -> None:
    """Send a stream nowhere, or Python would flush it again at exit and change the exit code."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
