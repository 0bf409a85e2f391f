"""One search for the least repair of any kind: an implicit hitting set.

A cheapest set of items that hits all the known conflicts is a lower bound. If what it leaves fits
together, it is the least repair; if not, that gives new conflicts. Dropping an item of each until
the rest fits gives a valid repair on the way, so there is an answer at all times.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from itertools import count, islice
from random import Random
from typing import NamedTuple

from ..check.shrink import shrink
from ..check.solve import Method, solve
from ..engine import Decision
from ..errors import InternalError, LimitError
from ..limits import checkpoint, quietly
from ..trees.topology import Topology
from .cliques import overfull_cliques
from .hitting import Hitting
from .kind import Kind
from .turns import Turns

_FIRST_ROUNDS = 400
_PATIENCE = 60
"""Looks at one proposal of the solver, before it is asked again."""
_PROPOSAL_SHARE = 3
_WARM_UP = 40
"""Turns before the solver is first asked, so that it has conflicts and a repair to start from."""


class Best(NamedTuple):
    cost: int
    supertree: Topology


class Search:
    """`best` and `lower` are valid at every moment, so the search may be stopped anywhere."""

    def __init__(self, kind: Kind, start: Topology, seed: int, unit: int) -> None:
        """`start` is a supertree of at least the protected items. `unit` is a cost of one."""
        self._kind, self._start, self._rng, self._unit = kind, start, Random(seed), unit
        supertree = kind.completed(start)
        self.best = Best(kind.cost(supertree), supertree)
        self.lower = 0
        self._rounds = _FIRST_ROUNDS

    def run(self) -> None:
        """Returns once the best repair is proved to be the least."""
        self._report()
        with suppress(LimitError), quietly():
            if self.best.cost and (supertree := self._decide(self._kind.trees).supertree):
                self._offer(supertree)
        if not self.best.cost:
            return
        self._known = known = self._kind.items()
        self._items = range(len(known.weights))
        self._raise_bound(
            known.packing_bound(overfull_cliques(known.rivals, [1] * len(self._items)))
        )
        turns = Turns()
        turns.add(self._own_trials())
        turns.add(self._kind.local_search(self._start, self._offer, self._rng))
        warm_up = min(_WARM_UP, len(self._items) // 4)
        proposal: Iterator[None] | None = None
        with closing(Hitting(known)) as hitting:
            for turn in count():
                self._report()
                with quietly():
                    turns.take()
                if self.lower == self.best.cost:
                    return
                if turn == warm_up:
                    self._raise_bound(known.packing_bound(()))
                if not hitting.busy and proposal not in turns and turn >= warm_up:
                    hitting.start(set(self._items) - self._kind.kept_by(self.best.supertree))
                while news := hitting.news():
                    self._raise_bound(news.bound)
                    if news.dropped is not None:
                        kept = set(self._items).difference(news.dropped)
                        proposal = islice(self._mend(self._by_merit(sorted(kept))), _PATIENCE)
                        turns.add(proposal, _PROPOSAL_SHARE)

    def _report(self) -> None:
        cost, lower = self.best.cost / self._unit, self.lower / self._unit
        checkpoint(f"best repair {cost:,.10g}, lower bound {lower:,.10g}")

    def _raise_bound(self, bound: int) -> None:
        if bound > self.best.cost:
            raise InternalError("the lower bound is above the cost of a valid repair")
        self.lower = max(self.lower, bound)

    def _offer(self, supertree: Topology) -> Topology:
        supertree = self._kind.completed(supertree)
        if (cost := self._kind.cost(supertree)) <= self.best.cost:
            self.best = Best(cost, supertree)
            self._raise_bound(self.lower)
        return self.best.supertree

    def _by_merit(self, items: Sequence[int], noise: float = 0) -> list[int]:
        weights, burden = self._known.weights, self._known.burden
        return sorted(
            items,
            key=lambda item: (
                -weights[item] * (1 + noise * self._rng.random()) / (burden[item] + 0.1)
            ),
        )

    def _own_trials(self) -> Iterator[None]:
        """A greedy repair, and then variations on the best: a few dropped items are put first."""
        yield from self._mend([])
        while True:
            kept = self._kind.kept_by(self.best.supertree)
            dropped = [item for item in self._items if item not in kept]
            forced = self._rng.sample(dropped, min(len(dropped), self._rng.choice((1, 1, 2, 4))))
            yield from self._mend(forced + self._by_merit(sorted(kept), 1), hopeful_only=True)
            yield

    def _mend(self, preferred: list[int], *, hopeful_only: bool = False) -> Iterator[None]:
        """Keep as much as fits, the preferred items first. It pauses after each look."""
        known = self._known
        kept = known.grow(order := preferred + self._by_merit(self._items, hopeful_only))
        while not hopeful_only or self._weight_outside(kept) <= self.best.cost:
            try:
                supertree = self._examine(kept)
            except LimitError:
                checkpoint()
                self._rounds *= 2
                return
            order = [item for item in dict.fromkeys(order) if item in kept]
            if supertree is None:
                kept = known.grow(order)
            else:
                self._offer(supertree)
                # What was dropped for one conflict may be needless after a later one.
                order += self._by_merit(self._items)
                if kept == (kept := known.grow(order)):
                    return
            yield

    def _weight_outside(self, kept: set[int]) -> int:
        return sum(self._known.weights) - sum(self._known.weights[item] for item in kept)

    def _decide(self, trees: Sequence[Topology]) -> Decision:
        return solve(trees, Method(self._kind.strict, max_rounds=self._rounds))

    def _examine(self, kept: set[int]) -> Topology | None:
        """A supertree of the kept items. If there is none, conflicts among them become known."""
        kind = self._kind
        trees = kind.remaining(kept)
        if clashes := kind.easy_clashes(trees, self._rng):
            for clash in clashes:
                self._known.add(clash)
            return None
        supertree, suspects = self._decide(trees)
        if supertree is not None:
            return supertree
        assert suspects is not None
        in_trees, in_taxa = kind.shrinks
        conflict, _ = shrink(
            trees, suspects, self._decide, kind.strict, in_trees=in_trees, in_taxa=in_taxa
        )
        self._known.add(kind.clash(kept, conflict))
        return None
