"""Shares one core among several searches, each a generator that yields when it can be paused."""

from collections.abc import Iterator
from time import monotonic

_REPEATABLE_SECONDS = 3.0


class Scheduler:
    """Shares are in steps at first, so that a short run is repeatable; and then in time."""

    def __init__(self) -> None:
        self._shares: dict[Iterator[None], int] = {}
        self._used: dict[Iterator[None], float] = {}
        self._started = monotonic()

    def __contains__(self, search: object) -> bool:
        return search in self._used

    def add(self, search: Iterator[None], share: int = 1) -> None:
        self._used[search], self._shares[search] = min(self._used.values(), default=0), share

    def step(self) -> None:
        """Run the search that is most behind, up to its next pause."""
        search, before = min(self._used, key=self._used.__getitem__), monotonic()
        if next(search, False) is False:
            del self._used[search], self._shares[search]
        elif before - self._started < _REPEATABLE_SECONDS:
            self._used[search] += 0.01 / self._shares[search]
        else:
            self._used[search] += (monotonic() - before) / self._shares[search]
