"""What the search needs to know about the kind of thing that is dropped."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from random import Random

from ..engine import Suspects
from ..trees.topology import Topology, star, taxa_of, with_taxa
from .known import Known

MAX_RIVALS = 60_000
"""Rivals are a bit matrix. Conflicts between further items are found one by one."""

NO_TREE = star(())

_CROSSING_WORK = 1e11


def can_cross_all(trees: Sequence[Topology]) -> bool:
    """Holding every branch against every node is quadratic, if with a small constant."""
    return (
        sum(tree.size for tree in trees) * sum(map(Topology.split_count, trees)) <= _CROSSING_WORK
    )


class Kind(ABC):
    """A repair is held as its supertree, from which follows what is lost.

    For the search, the things that may be dropped are numbered *items*. Equal things are one item.
    """

    shrinks = (True, True)
    """Whether a conflict should be made minimal in trees, and in taxa."""

    def __init__(self, trees: Sequence[Topology], strict: bool) -> None:
        self.trees, self.strict = list(trees), strict

    @cached_property
    def _all_taxa(self) -> frozenset[int]:
        return frozenset(taxa_of(self.trees))

    def completed(self, supertree: Topology) -> Topology:
        """A supertree of what is left, in the form that :meth:`cost` takes."""
        return with_taxa(supertree, sorted(self._all_taxa.difference(supertree.leaves())))

    @abstractmethod
    def cost(self, supertree: Topology) -> int: ...

    @abstractmethod
    def items(self) -> Known:
        """Number the items, heaviest first. The methods below need this done."""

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

    def local_search(
        self, start: Topology, offer: Callable[[Topology], Topology], rng: Random
    ) -> Iterator[None]:
        """A search among supertrees, in slices, if this kind has one."""
        return iter(())
