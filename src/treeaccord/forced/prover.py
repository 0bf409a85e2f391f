"""Settles, for each branch of the example, whether every member has it.

Rooted at the pivot, a branch is a clade, and a member lacks it if some other taxon gets in among
its taxa. Two sets of rooted trees bracket the truth. If the clades that are certain keep everyone
out, the branch is forced. If the example's own rooting lets someone in, it is not.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import filterfalse, starmap

from ..limits import checkpoint, quietly
from ..trees.splits import missing_splits
from ..trees.topology import Topology, blanked, restrict, tidy
from ._intruders import RootedTrees
from .rooting import Rooted, triple
from .supertrees import Supertrees

_PATIENCE = 12
"""After so many intrusions that no member has, it pays to settle the trees' roots properly."""


class Prover:
    def __init__(self, supertrees: Supertrees) -> None:
        self._supertrees, self._shown = supertrees, supertrees.shown()
        self._shape, self._image = tidy(blanked(supertrees.example, self._shown))
        self._open: list[int] = []
        if self._shape.split_count():
            self._rooted = Rooted(supertrees)
            self._certain = self._rooted.for_certain()

    @cached_property
    def _possible(self) -> RootedTrees:
        return self._rooted.as_in_example()

    def by_rooted_trees(self) -> Iterator[int]:
        """Yields forced branches. Of those that are one without the hidden taxa, it yields one."""
        if not self._shape.split_count():
            return
        rooted, seen = self._rooted, set()
        everything = range(1, len(rooted.taxa))
        # Nothing gets into a forced clade, so within it only its own taxa matter.
        around = dict.fromkeys((0, 2), everything)
        for node in rooted.nodes():
            checkpoint()
            own, near = rooted.span(node), around[rooted.tree.parent[node]]
            around[node], image = near, self._image[rooted.branch(node)]
            if image < 0 or self._shape.taxon[image] >= 0 or image in seen:
                continue
            seen.add(image)
            if self._supertrees.hidden:
                near = everything if self._intrusion(self._certain, own, near) else own
            if not self._intrusion(self._certain, own, near):
                around[node] = own
                yield rooted.branch(node)
            elif not self._intrusion(self._possible, own, near):
                self._open.append(node)

    @staticmethod
    def _intrusion(trees: RootedTrees, own: range, near: range) -> tuple[int, int, int] | None:
        return trees.intrusion(own.start, own.stop, near.start, near.stop)

    def undecided(self) -> set[int]:
        return {self._rooted.branch(node) for node in self._open}

    def by_search(self) -> Iterator[int]:
        """Yields the other forced branches.

        Each intrusion that the certain clades allow either happens in some member, or is ruled out
        for good, as one more rooted triple.
        """
        lacking, ruled_out = set[int](), list[tuple[int, int, int]]()

        def refute_by(member: Topology) -> None:
            lacking.update(missing_splits(self._shape, restrict(member, self._shown)))

        def is_lacking(node: int) -> bool:
            return self._image[self._rooted.branch(node)] in lacking

        for other in self._supertrees.others:
            refute_by(other)
        for node in self._open:
            own, everything = self._rooted.span(node), range(1, len(self._rooted.taxa))
            while not is_lacking(node):
                checkpoint()
                if (taxa := self._intrusion(self._certain, own, everything)) is None:
                    yield self._rooted.branch(node)
                    break
                if (member := self._member_against(*taxa)) is not None:
                    refute_by(member)
                    continue
                ruled_out.append(taxa)
                if is_time := len(ruled_out) == _PATIENCE:
                    with quietly():
                        still_open = filterfalse(is_lacking, self._open)
                        self._certain = self._rooted.for_certain(thorough_in=still_open)
                for shape, is_clade in starmap(triple, ruled_out if is_time else [taxa]):
                    self._certain.add(*shape, is_clade)

    def _member_against(self, *ranks: int) -> Topology | None:
        quartets = self._rooted.quartets_against(*ranks)
        with quietly():
            return next(filter(None, map(self._supertrees.member_with, quartets)), None)
