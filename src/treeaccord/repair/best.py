"""The best repair and the best lower bound so far, which all the searches share."""

from ..errors import InternalError
from ..limits import checkpoint
from ..trees.topology import Topology
from .drops.base import Drops


class Best:
    """It is valid at every moment, so the search may be stopped anywhere."""

    def __init__(self, drops: Drops, start: Topology, unit: int) -> None:
        """`start` is a supertree of at least the protected items. `unit` is a cost of one."""
        self._drops, self._unit = drops, unit
        self.supertree = drops.completed(start)
        self.cost, self.lower = drops.cost(self.supertree), 0

    @property
    def proved(self) -> bool:
        return self.lower == self.cost

    def offer(self, supertree: Topology) -> Topology:
        supertree = self._drops.completed(supertree)
        if (cost := self._drops.cost(supertree)) <= self.cost:
            self.cost, self.supertree = cost, supertree
            self.raise_bound(self.lower)
        return self.supertree

    def raise_bound(self, bound: int) -> None:
        if bound > self.cost:
            raise InternalError("the lower bound is above the cost of a valid repair")
        self.lower = max(self.lower, bound)

    def report(self) -> None:
        cost, lower = self.cost / self._unit, self.lower / self._unit
        checkpoint(f"best repair {cost:,.10g}, lower bound {lower:,.10g}")
