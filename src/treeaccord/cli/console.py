"""What a person reads: messages and progress, on standard error."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from time import monotonic

from ..limits import watched_by
from ..wording import printable
from .streams import tell

_PROGRESS_AFTER = 0.7
_PROGRESS_EVERY = 0.1
_CLEAR = "\r\x1b[K"
_USUAL_WIDTH = 100


def width() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_WIDTH
    except (OSError, ValueError):
        return _USUAL_WIDTH


def say(lines: Iterable[str]) -> None:
    text = "".join(printable(line) + "\n" for line in lines)
    if not text.isascii() and "utf" not in (sys.stderr.encoding or "").lower():
        from ..report.text.sketch import ASCII

        text = text.translate(ASCII)
    tell(text)


def warn(warnings: Iterable[str], quiet: bool) -> None:
    if not quiet:
        say(f"warning: {warning}" for warning in warnings)


@contextmanager
def progress(quiet: bool) -> Iterator[None]:
    """On a terminal, keep one line up to date once the work has gone on for a while."""
    if quiet or not sys.stderr.isatty():
        yield
        return
    started = monotonic()
    due, latest, shown = started + _PROGRESS_AFTER, "reading", False

    def watch(status: str | None) -> None:
        nonlocal due, latest, shown
        latest = status or latest
        if (now := monotonic()) >= due:
            due, shown = now + _PROGRESS_EVERY, True
            tell(_CLEAR + f"{now - started:.0f} s: {printable(latest)}"[: width() - 1])

    try:
        with watched_by(watch):
            yield
    finally:
        if shown:
            tell(_CLEAR)
