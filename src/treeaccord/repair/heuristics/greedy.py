"""Greedy repairs: keep items in some order, check what is kept, and drop more until it fits.

Each check that fails adds conflicts to those that are known, and so also serves the lower bound.
"""

from collections.abc import Iterator, Sequence
from random import Random

from ...check.shrink import shrink
from ...check.solve import Method, solve
from ...engine import Decision, Fit
from ...errors import LimitError
from ...limits import checkpoint
from ...trees.topology import Topology
from ..best import Best
from ..drops.base import Items

FIRST_ROUNDS = 400
"""The rooting search's budget for one check. It doubles whenever it is used up."""


class Greedy:
    def __init__(self, items: Items, strict: bool, best: Best, rng: Random) -> None:
        self._items, self._strict, self._best, self._rng = items, strict, best, rng
        self._conflicts, self._all = items.conflicts, range(len(items.conflicts.weights))
        self._rounds = FIRST_ROUNDS

    def from_proposal(self, dropped: Sequence[int]) -> Iterator[None]:
        """Start from what the hitting-set solver would drop."""
        return self.keep_most(self._by_merit(sorted(set(self._all).difference(dropped))))

    def _by_merit(self, items: Sequence[int], noise: float = 0) -> list[int]:
        """The heavy items that are in little conflict come first."""
        weights, involvement = self._conflicts.weights, self._conflicts.involvement
        return sorted(
            items,
            key=lambda item: (
                -weights[item] * (1 + noise * self._rng.random()) / (involvement[item] + 0.1)
            ),
        )

    def trials(self) -> Iterator[None]:
        """A greedy repair, and then variations on the best: a few dropped items are put first."""
        yield from self.keep_most([])
        while True:
            kept = self._items.kept_by(self._best.supertree)
            dropped = [item for item in self._all if item not in kept]
            forced = self._rng.sample(dropped, min(len(dropped), self._rng.choice((1, 1, 2, 4))))
            yield from self.keep_most(forced + self._by_merit(sorted(kept), 1), only_if_cheap=True)
            yield

    def keep_most(self, preferred: list[int], *, only_if_cheap: bool = False) -> Iterator[None]:
        """Keep as much as fits, the preferred items first. It pauses after each check.

        With `only_if_cheap` it gives up once it has dropped more than the best repair does.
        """
        conflicts = self._conflicts
        kept = conflicts.grow(order := preferred + self._by_merit(self._all, only_if_cheap))
        while not only_if_cheap or self._weight_outside(kept) <= self._best.cost:
            try:
                supertree = self._examine(kept)
            except LimitError:
                checkpoint()
                self._rounds *= 2
                return
            order = [item for item in dict.fromkeys(order) if item in kept]
            if supertree is None:
                kept = conflicts.grow(order)
            else:
                self._best.offer(supertree)
                # What was dropped for one conflict may be needless after a later one.
                order += self._by_merit(self._all)
                if kept == (kept := conflicts.grow(order)):
                    return
            yield

    def _weight_outside(self, kept: set[int]) -> int:
        return sum(self._conflicts.weights) - sum(self._conflicts.weights[item] for item in kept)

    def decide(self, trees: Sequence[Topology]) -> Decision:
        return solve(trees, Method(self._strict, max_rounds=self._rounds))

    def _examine(self, kept: set[int]) -> Topology | None:
        """A supertree of the kept items. If there is none, conflicts among them become known."""
        items = self._items
        trees = items.remaining(kept)
        if clashes := items.easy_clashes(trees, self._rng):
            for clash in clashes:
                self._conflicts.add(clash)
            return None
        answer = self.decide(trees)
        if isinstance(answer, Fit):
            return answer.supertree
        in_trees, in_taxa = items.shrinks
        conflict, _ = shrink(
            trees, answer.suspects, self.decide, self._strict, in_trees=in_trees, in_taxa=in_taxa
        )
        self._conflicts.add(items.clash(kept, conflict))
        return None
