"""Merges trees that may conflict into one supertree, in about linear time, losing few branches.

The trees are rooted as a guide tree suggests, and given to a BUILD that gives up a few clusters
wherever it is stuck. Each such place also points to a conflict, so one pass finds many. It is only
a suspicion: the roots may be to blame.

Where the trees conflict everywhere, BUILD is stuck in the same large component again and again.
That is slow and gives a poor tree, so it has a budget.
"""

from collections.abc import Sequence
from itertools import combinations
from random import Random
from typing import NamedTuple

from ...engine import Suspects
from ...limits import checkpoint
from ...rooting._build import Build
from ...rooting._witness import Witnesses
from ...trees.splits import Restrictor
from ...trees.topology import (
    NO_TREE,
    Ints,
    Topology,
    Weights,
    marks,
    restrict,
    rooted_tree,
    taxa_of,
    tidy,
    with_taxa,
)
from ..tuning import LEAST_GIVING_WAY, Budget
from ..work import NO_WORK, Work, finished, reading
from ._merge import Merge
from .climb import work_of_a_sweep
from .multilevel import coarse_to_fine
from .rooter import Rooter

_WAVES = 12
_WITNESS_PASSES = 300
"""Finding what is stuck reads the whole component. This caps it, in passes over all the trees."""
_WITNESSES, _ATTEMPTS_PER_WITNESS = 6, 3
"""For one place. With only one, the next hitting set would just drop a branch of its other side."""
_OUTGROUPS_TRIED = 24
_PASSES_TO_GIVE_WAY = 100
"""Giving way may take as long as so many passes over the trees."""
_LEAVES_PER_CLUSTER = 6
"""About how often the search for a cut reads a cluster's sampled leaves."""


class _TangledError(Exception):
    """BUILD has used up its budget for giving way."""


class Merged(NamedTuple):
    """A supertree, whether it lost no branch, and a suspected conflict wherever it did."""

    supertree: Topology
    displays_all: bool
    suspects: list[Suspects]


class Merger:
    """Merges one set of weighted trees."""

    def __init__(self, trees: Sequence[Topology], weights: Sequence[Weights], rng: Random) -> None:
        self._trees, self._weights, self._rng = trees, weights, rng
        self._useful = [at for at, tree in enumerate(trees) if tree.split_count()]
        self._rooter = Rooter(trees)
        self._taxa, self._pivot = self._rooter.taxa, self._rooter.pivot
        self._restrictors: dict[int, Restrictor] = {}
        self._budget = Budget(LEAST_GIVING_WAY, at_least=reading(trees, _PASSES_TO_GIVE_WAY))
        self.work = NO_WORK
        self.so_far = NO_TREE
        """The supertree of the last whole wave, for when time runs out."""

    def restrictor(self, at: int) -> Restrictor:
        if at not in self._restrictors:
            self._restrictors[at] = Restrictor(self._trees[at])
        return self._restrictors[at]

    def unguided(self) -> Topology:
        """A supertree from nothing. BUILD may take as long as the local search would instead."""
        trees = [self._trees[at] for at in self._useful]
        self._budget.raise_to(work_of_a_sweep(trees, self._taxa))
        try:
            return self._completed(self._in_waves())
        except _TangledError:
            weights = [self._weights[at] for at in self._useful]
            built = finished(coarse_to_fine(trees, weights, self._taxa, self._rng))
            return self._completed(restrict(built, marks(taxa_of(trees), self._taxa)))

    def _in_waves(self) -> Topology:
        """The trees join in waves, each rooted by the supertree of those before it."""
        joined = [at for at in self._useful if self._trees[at].leaf_of(self._pivot) is not None]
        self.so_far = tidy(self._merged(joined, NO_TREE, None)[0])[0]
        for wave in range(_WAVES, 0, -1):
            if len(joined) == len(self._useful):
                break
            guide, waiting = Restrictor(self.so_far), sorted(set(self._useful).difference(joined))
            overlap = {at: guide.induce(self._trees[at].taxon)[0].leaf_count() for at in waiting}
            enough = 0 if wave == 1 else min(4, max(overlap.values()))
            joined += [at for at in waiting if overlap[at] >= enough]
            self.so_far = tidy(self._merged(joined, self.so_far, None)[0])[0]
        return self.so_far

    def guided(self, guide: Topology) -> Merged:
        """Merge with the roots that a guide suggests. If the budget ends, it gives the guide."""
        stuck = _Stuck(self._taxa, sum(self._trees[at].size for at in self._useful), self._rng)
        try:
            rooted, displays_all = self._merged(self._useful, guide, stuck)
            supertree = self._completed(tidy(rooted)[0])
        except _TangledError:
            rooted, displays_all, supertree = self._rooter.at_pivot(guide), False, guide
        suspects = []
        if stuck.found:
            restrictor = Restrictor(rooted)
            for places, taxa in stuck.found:
                checkpoint()
                trees = [self._useful[place] for place in places]
                suspects.append(Suspects(trees, taxa + self._outgroups(trees, taxa, restrictor)))
        return Merged(supertree, displays_all, suspects)

    def _completed(self, supertree: Topology) -> Topology:
        """With the taxa of the trees that have no inner branch."""
        others = taxa_of(tree for tree in self._trees if not tree.split_count())
        return with_taxa(
            supertree, sorted(set(others).difference(supertree.leaves() if others else ()))
        )

    def _merged(
        self, indices: list[int], guide: Topology, stuck: "_Stuck | None"
    ) -> tuple[Topology, bool]:
        """A rooted supertree, and whether it displays them all."""
        if not indices:
            return NO_TREE, True

        def when_stuck(build: Build, component: Ints, leaves: int) -> None:
            if stuck is not None:
                stuck.note(build, component, leaves)
            work = Work(stuck_leaves=leaves + _LEAVES_PER_CLUSTER * len(component))
            self.work = self.work.plus(work)
            self._budget.spend(work)
            if self._budget.is_spent():
                raise _TangledError

        rooted, origins = self._rooter.rooted(indices, guide)
        self.work = self.work.plus(reading(rooted, passes=4))
        weights, seed = [self._weights[at] for at in indices], self._rng.getrandbits(32)
        build = Merge(rooted, origins, weights, self._taxa, seed, when_stuck)
        return rooted_tree(*build.supertree()), not build.gave_way

    def _outgroups(self, trees: list[int], taxa: list[int], supertree: Restrictor) -> list[int]:
        """Taxa from outside a clade that tie the trees' roots together, as far as any do."""
        candidates = [self._pivot]
        if not all(self.restrictor(at).has(self._pivot) for at in trees):
            for labels in (self._trees[at].taxon for at in trees):
                candidates += labels[:: 1 + len(labels) // (2 * _OUTGROUPS_TRIED) | 1]
        holders = {
            taxon: [at for at in trees if self.restrictor(at).has(taxon)]
            for taxon in candidates
            if taxon >= 0
        }
        top = supertree.top_of(taxa)
        chosen, tied = [], set[tuple[int, int]]()
        for taxon in sorted(holders, key=lambda taxon: -len(holders[taxon])):
            pairs = set(combinations(holders[taxon], 2))
            if pairs - tied and (not top or supertree.top_of([taxa[0], taxon]) < top):
                chosen.append(taxon)
                tied |= pairs
        return chosen


class _Stuck:
    """Gathers, from each place where BUILD is stuck, a few trees and taxa that are stuck alone."""

    def __init__(self, taxa: int, nodes: int, rng: Random) -> None:
        self.found: list[Suspects] = []
        self._taxa, self._budget, self._rng = taxa, _WITNESS_PASSES * nodes, rng
        self._witnesses: Witnesses | None = None

    def note(self, build: Build, component: Ints, leaves: int) -> None:
        if leaves > self._budget:
            return
        self._budget -= leaves
        self._witnesses = self._witnesses or Witnesses(build, self._taxa, self._rng.getrandbits(32))
        found = []
        for _ in range(_WITNESSES):
            taxa, nodes = self._witnesses.pick(component, _ATTEMPTS_PER_WITNESS)
            suspects = Suspects(sorted({tree for tree, _, _ in nodes}), sorted(set(taxa)))
            if suspects in found:
                break  # There seem to be few others.
            found.append(suspects)
        self.found += found
