"""What a reduction rule is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..limits import checkpoint
from ..trees.topology import Topology


class Reduction(NamedTuple):
    """Trees that have a supertree exactly when those that the rule was given do."""

    trees: list[Topology]
    sources: list[list[int]]
    """For each, the given trees that it stands for: one, restricted, or several, merged."""
    lift: Callable[[Topology], Topology] | None = None
    """Turns a supertree of these into one of the given trees; None if it is one already."""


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
    trees: Sequence[Topology],
    indices: Sequence[int],
    lift: Callable[[Topology], Topology] | None = None,
) -> Reduction | None:
    """The reduction that keeps just some trees, if that is not all of them."""
    if len(indices) == len(trees):
        return None
    return Reduction([trees[index] for index in indices], [[index] for index in indices], lift)
