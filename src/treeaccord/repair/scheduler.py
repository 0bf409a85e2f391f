"""Shares one core among several searches.

A search is a generator. Wherever it can be paused, it yields a rough count of the work that it has
done since, in microseconds. Going by those counts, and not by the clock, makes a run repeatable.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from time import monotonic
from typing import TypeAlias, TypeVar

T = TypeVar("T")
Search: TypeAlias = Iterator[float]
Steps: TypeAlias = Generator[float, None, T]
"""A part of a search that returns something."""

_REPEATABLE_SECONDS = 15.0
"""After this long it goes by the clock, in case the counts are far off for this input."""
_PATIENCE, _MOST_FADING = 500_000, 4
"""A heuristic's share halves after so much work in vain, but falls by no more than this factor."""


@dataclass
class Entry:
    search: Search
    share: float = 1
    is_heuristic: bool = False
    used: float = 0
    """Its work so far, over its share. It can be set at the start, to let the others go first."""
    in_vain: float = 0


class Scheduler:
    def __init__(self, entries: list[Entry]) -> None:
        self._entries, self._started = entries, monotonic()
        self._last = entries[0]

    def step(self) -> float | None:
        """Run the search that is most behind, up to its next pause. None if that was its end."""
        entry, before = min(self._entries, key=lambda entry: entry.used), monotonic()
        self._last = entry
        if (work := next(entry.search, None)) is None:
            self._entries.remove(entry)
            return None
        if before - self._started > _REPEATABLE_SECONDS:
            work = (monotonic() - before) * 1e6
        entry.in_vain += work * entry.is_heuristic
        entry.used += (1 + work) * min(_MOST_FADING, 1 + entry.in_vain / _PATIENCE) / entry.share
        return work

    def note_progress(self, is_great: bool) -> None:
        """The last step found a better repair. A heuristic's work for a great gain is free."""
        self._last.used -= is_great * self._last.in_vain / self._last.share
        for entry in self._entries:
            entry.in_vain = 0
