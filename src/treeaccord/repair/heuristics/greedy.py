"""Greedy repairs: keep items in some order, check what is kept, and drop more until it fits.

Each check that fails adds conflicts to those that are known, and so also serves the lower bound.
"""

import sys
from collections.abc import Iterable
from random import Random

from ..best import BestSoFar
from ..conflicts import Conflicts
from ..fit_checker import FitChecker
from ..work import Search, Steps, Work

_LEAST_INVOLVEMENT = 0.1
_FORCED = (1, 1, 2, 4)
"""How many dropped items a variation puts first."""


class Greedy:
    """Makes repairs from the known conflicts, for any kind of item."""

    def __init__(
        self, conflicts: Conflicts, checker: FitChecker, best: BestSoFar, rng: Random
    ) -> None:
        self._conflicts, self._checker, self._best, self._rng = conflicts, checker, best, rng

    def trials(self) -> Search:
        """A greedy repair, and then variations on the best: a few dropped items are put first."""
        yield from self.complete(self._conflicts.hitting_set(self._by_merit(self._kept(set()))))
        while dropped := self._best.repair.dropped:
            count = min(len(dropped), self._rng.choice(_FORCED))
            forced = self._rng.sample(sorted(dropped), count)
            others = dropped.difference(forced)
            kept = self._by_merit(self._kept(dropped), noise=1)
            order = forced + kept + self._by_merit(others, noise=1)
            yield from self.complete(self._conflicts.hitting_set(order), only_if_cheap=True)

    def complete(
        self, dropped: set[int], checks: int = sys.maxsize, *, only_if_cheap: bool = False
    ) -> Search:
        """Drop more until the rest fits, and then take back what later drops made needless.

        It gives up after so many `checks`; and with `only_if_cheap`, once it has dropped more than
        the best repair does.
        """
        conflicts = self._conflicts
        for _ in range(checks):
            yield self._one_round()
            if only_if_cheap and conflicts.cost(dropped) > self._best.repair.cost:
                return
            fits = yield from self._checker.fits(dropped)
            order = self._by_merit(self._kept(dropped))
            if not fits:
                dropped = dropped | conflicts.hitting_set(order)
                continue
            needed = conflicts.hitting_set(order + self._by_merit(dropped))
            if needed == dropped:
                return
            dropped = needed

    def patched(self, dropped: set[int]) -> Steps[set[int]]:
        """A set near this one that hits the newest conflicts too, with no item to spare."""
        conflicts = self._conflicts
        yield self._one_round().times(2)
        dropped = dropped | conflicts.hitting_set(self._by_merit(self._kept(dropped)))
        return conflicts.hitting_set(self._by_merit(self._kept(dropped)) + self._by_merit(dropped))

    def _one_round(self) -> Work:
        conflicts = self._conflicts
        return Work(items=3 * len(conflicts.involvement), clashes=len(conflicts.clashes))

    def _kept(self, dropped: set[int]) -> Iterable[int]:
        """Items that are in no known conflict stay anyway."""
        return (item for item in self._conflicts.involvement if item not in dropped)

    def _by_merit(self, items: Iterable[int], noise: float = 0) -> list[int]:
        """The heavy items that are in little conflict come first."""
        weights, involvement = self._conflicts.weights, self._conflicts.involvement

        def merit(item: int) -> float:
            luck = 1 + noise * self._rng.random()
            return weights[item] * luck / (involvement.get(item, 0) + _LEAST_INVOLVEMENT)

        return sorted(sorted(items), key=merit, reverse=True)
