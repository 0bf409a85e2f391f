"""The best repair and the best lower bound so far, which all the searches share."""

from typing import NamedTuple

from ..errors import InternalError
from ..limits import checkpoint
from ..trees.topology import Topology
from .drops.base import Drops


class Repair(NamedTuple):
    supertree: Topology
    dropped: set[int]
    cost: int


class Best:
    """It is valid at every moment, so the search may be stopped anywhere."""

    def __init__(self, drops: Drops, start: Topology, unit: int) -> None:
        """`start` is a supertree of at least the protected items. `unit` is a cost of one."""
        self._drops, self._unit = drops, unit
        self.repair, self.lower = self._repair_by(start), 0

    def _repair_by(self, supertree: Topology) -> Repair:
        supertree = self._drops.completed(supertree)
        dropped = self._drops.dropped_by(supertree)
        return Repair(supertree, dropped, self._drops.conflicts.cost(dropped))

    @property
    def proved(self) -> bool:
        return self.lower == self.repair.cost

    def offer(self, supertree: Topology) -> Repair:
        """Take a supertree unless it is worse, or loses something protected."""
        found, protected = self._repair_by(supertree), self._drops.conflicts.protected
        if found.cost <= self.repair.cost and protected.isdisjoint(found.dropped):
            self.repair = found
            self.raise_bound(self.lower)
        return found

    def raise_bound(self, bound: int) -> None:
        if bound > self.repair.cost:
            raise InternalError("the lower bound is above the cost of a valid repair")
        self.lower = max(self.lower, bound)

    def report(self) -> None:
        cost, lower = self.repair.cost / self._unit, self.lower / self._unit
        checkpoint(f"best repair {cost:,.10g}, lower bound {lower:,.10g}")
