"""What a reduction rule is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..limits import checkpoint
from ..trees.topology import Topology

SET_ITEMS_PER_NODE = 16
"""Intersecting so many items of a set takes the effort of looking at one node."""

Lift = Callable[[Topology], Topology]
"""Turns a supertree of the reduced trees into one of the given trees, where it is none yet."""


class Reduction(NamedTuple):
    """Trees that have a supertree exactly when those that the rule was given do."""

    trees: list[Topology]
    sources: list[list[int]]
    """For each, the given trees that it stands for: one, restricted, or several, merged."""
    lift: Lift | None = None


@dataclass
class Effort:
    """How many more nodes the rules may look at. It keeps them linear in the input."""

    left: int

    def afford(self, nodes: int) -> bool:
        checkpoint("applying the reduction rules")
        if nodes > self.left:
            return False
        self.left -= nodes
        return True


Rule = Callable[[Sequence[Topology], bool, Effort], Reduction | None]
"""Takes trees and whether agreement is meant. Gives None if it does not apply."""


def keeping(
    trees: Sequence[Topology], indices: Sequence[int], lift: Lift | None = None
) -> Reduction | None:
    """The reduction that keeps just some trees, if that is not all of them."""
    if len(indices) == len(trees):
        return None
    return Reduction([trees[index] for index in indices], [[index] for index in indices], lift)
