"""What the search needs from each kind of drop.

A repair is held as its supertree: what that does not display is what must be dropped.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from ...engine import Suspects
from ...trees.topology import Topology, with_taxa
from ...trees.tree import Tree
from ..conflicts import Conflicts
from ..heuristics.climb import Offer
from ..request import Request
from ..result import Dropped
from .shared import SharedTaxa

MAX_CROSSING = 60_000
"""Which items cross is held as a bit matrix. Conflicts among further items are found one by one."""

_CROSSING_WORK = 1e11


def can_cross_all(trees: Sequence[Topology]) -> bool:
    """Testing every branch against every other is quadratic, if with a small constant."""
    return (
        sum(tree.size for tree in trees) * sum(map(Topology.split_count, trees)) <= _CROSSING_WORK
    )


class Lifted(NamedTuple):
    """A repair in terms of the input trees."""

    supertree: Topology
    left: Sequence[Tree | None]
    """What is left of each input; None if it was left out."""
    dropped: Dropped


class Items(ABC):
    """The things that may be dropped, numbered heaviest first. Equal things are one item."""

    conflicts: Conflicts
    shrinks = (True, True)
    """Whether a conflict should be made minimal in trees, and in taxa."""

    @abstractmethod
    def kept_by(self, supertree: Topology) -> set[int]: ...

    @abstractmethod
    def remaining(self, kept: set[int]) -> list[Topology]:
        """The trees with only the kept items."""

    @abstractmethod
    def clash(self, kept: set[int], conflict: Suspects) -> Iterable[Iterable[int]]:
        """The groups of items behind a conflict of the remaining trees."""

    def easy_clashes(self, trees: list[Topology], rng: Random) -> list[list[list[int]]]:
        """Many conflicts of the remaining trees at once, if no engine is needed for that."""
        return []

    def local_search(self, start: Topology, offer: Offer, rng: Random) -> Iterator[None]:
        """A search among supertrees that pauses now and then, if this kind has one."""
        return iter(())


class Drops(ABC):
    """One kind of drop, for one input. Trees and supertrees here are on the shared taxa."""

    def __init__(self, shared: SharedTaxa, request: Request) -> None:
        self.shared, self.request = shared, request
        self.trees, self.strict, self.taxa = shared.trees, request.strict, len(shared.old_number)

    def first_supertree(self, of_protected: Topology) -> Topology:
        """If nothing here is protected, the largest tree can stay whole."""
        start = self.shared.narrowed(of_protected)
        return start if start.leaf_count() > 3 else max(self.trees, key=lambda tree: tree.size)

    def completed(self, supertree: Topology) -> Topology:
        """A supertree of what is left, in the form that :meth:`cost` takes."""
        return with_taxa(supertree, sorted(set(range(self.taxa)).difference(supertree.leaves())))

    @abstractmethod
    def cost(self, supertree: Topology) -> int: ...

    @abstractmethod
    def items(self) -> Items:
        """Number the items and find the pairs that conflict. This can take a while."""

    @abstractmethod
    def lift(self, supertree: Topology) -> Lifted: ...
