"""The best repair and the best lower bound so far, which all the searches share."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..errors import InternalError
from ..limits import checkpoint
from ..trees.topology import Topology, ints
from .drops.base import Drops
from .work import NO_WORK, Work, reading

_EXAMPLES_KEPT = 64


class Repair(NamedTuple):
    """A supertree, and the items that it does not display."""

    supertree: Topology
    dropped: set[int]
    cost: int
    losses: tuple[int, ...]
    """What it loses at each level. Repairs are compared by the first at which they differ."""


class Ties:
    """The different repairs that were seen with the best losses."""

    def __init__(self, first: Repair) -> None:
        self.ever, self.always = set(first.dropped), set(first.dropped)
        """The items that any of them drops, and those that all do."""
        self.examples: list[Repair] = []
        self._first, self._seen = first.dropped, set[bytes]()
        """Each is kept as the items in which it differs from the first, which are few."""
        self.add(first)

    def add(self, repair: Repair) -> None:
        self.ever |= repair.dropped
        self.always &= repair.dropped
        difference = ints(sorted(repair.dropped ^ self._first)).tobytes()
        if difference not in self._seen and len(self.examples) < _EXAMPLES_KEPT:
            self.examples.append(repair)
        self._seen.add(difference)

    def __len__(self) -> int:
        return len(self._seen)


class BestSoFar:
    """The best repair, its ties and the bound. They are valid wherever the search is stopped."""

    def __init__(self, drops: Drops, start: Topology, unit: Fraction | int = 1) -> None:
        """`start` is a supertree of at least the protected items. `unit` is a cost of one."""
        self._drops, self._unit = drops, unit
        self.repair, self.lower = self.repair_by(start), 0
        self.ties = Ties(self.repair)
        self._offers = 0

    @cached_property
    def levels(self) -> list[dict[int, int]]:
        """The weights of the items at each level. Unless trees are ranked, there is just one."""
        return [dict(enumerate(self._drops.conflicts.weights))]

    @cached_property
    def first_level(self) -> list[int]:
        """For each item, the first level in which it weighs anything, if any."""
        first = [len(self.levels)] * len(self._drops.conflicts.weights)
        for at, level in reversed(list(enumerate(self.levels))):
            for item in level:
                first[item] = at
        return first

    def repair_by(self, supertree: Topology) -> Repair:
        supertree = self._drops.completed(supertree)
        dropped = self._drops.dropped_by(supertree)
        cost = self._drops.conflicts.cost(dropped)
        return Repair(supertree, dropped, cost, self._losses(dropped, cost))

    def _losses(self, dropped: set[int], cost: int) -> tuple[int, ...]:
        return (cost,)

    @property
    def proved(self) -> bool:
        return self.lower == self.repair.cost

    def offer(self, supertree: Topology) -> Repair:
        """Take a supertree unless it is worse, or loses something protected."""
        self._offers += 1
        found, conflicts = self.repair_by(supertree), self._drops.conflicts
        if found.losses <= self.repair.losses and conflicts.protected.isdisjoint(found.dropped):
            if found.losses < self.repair.losses:
                self.ties = Ties(found)
            self.repair = found
            self.ties.add(found)
            self.raise_bound(self.lower)
        return found

    def unreported(self) -> Work:
        """The work of costing the offers since this was last asked."""
        offers, self._offers = self._offers, 0
        return self._one_offer.times(offers) if offers else NO_WORK

    @cached_property
    def _one_offer(self) -> Work:
        return reading(self._drops.trees, passes=2)

    def raise_bound(self, bound: int) -> None:
        if bound > self.repair.cost:
            raise InternalError("the lower bound is above the cost of a valid repair")
        self.lower = max(self.lower, bound)

    def raise_level(self, level: int, bound: int) -> None:
        """The levels before this one are proved."""
        self.raise_bound(bound)

    def report(self) -> None:
        cost, lower = float(self.repair.cost / self._unit), float(self.lower / self._unit)
        checkpoint(f"best repair {cost:,.10g}, lower bound {lower:,.10g}")


class RankedBest(BestSoFar):
    """The same for ranked trees, each of which is a level."""

    _levels_proved = 0

    @cached_property
    def levels(self) -> list[dict[int, int]]:
        return self._drops.levels()

    def _losses(self, dropped: set[int], cost: int) -> tuple[int, ...]:
        return tuple(
            sum([level[item] for item in dropped.intersection(level)]) for level in self.levels
        )

    @property
    def proved(self) -> bool:
        return not any(self.repair.losses[self._levels_proved :])

    def raise_level(self, level: int, bound: int) -> None:
        losses = self.repair.losses
        self._levels_proved = level + 1 if bound == losses[level] else level
        # The levels of taxa do not add up, since a taxon is lost by several trees at once.
        earlier = sum(losses[:level]) if self._drops.any_supertree_repairs else 0
        self.raise_bound(earlier + bound)
