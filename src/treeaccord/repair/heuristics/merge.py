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
from ...rooting.guess import guess_place
from ...trees.splits import Restrictor
from ...trees.topology import (
    NO_TREE,
    Ints,
    Topology,
    Weights,
    occurrences,
    rooted_at,
    rooted_tree,
    taxa_of,
    tidy,
    with_taxa,
)
from ._merge import Merge
from .climb import work_to_place_all
from .stepwise import added_stepwise

_WAVES = 12
_WITNESS_PASSES = 30
"""Finding what is stuck reads the whole component. This caps it, in passes over all the trees."""
_OUTGROUPS_TRIED = 24
_LEAST_BUDGET, _BUDGET_PER_NODE = 100_000, 10


class _TangledError(Exception):
    """BUILD has used up its budget for giving way."""


class Merged(NamedTuple):
    supertree: Topology
    displays_all: bool
    suspects: list[Suspects]


class Merger:
    def __init__(self, trees: Sequence[Topology], weights: Sequence[Weights], rng: Random) -> None:
        self._trees, self._weights, self._rng = trees, weights, rng
        self._useful = [at for at, tree in enumerate(trees) if tree.split_count()]
        counts = occurrences(trees[at] for at in self._useful)
        self._taxa = len(counts)
        self._pivot = counts.index(max(counts)) if counts else 0
        self._restrictors: dict[int, Restrictor] = {}
        self._budget: float = _LEAST_BUDGET + _BUDGET_PER_NODE * sum(tree.size for tree in trees)
        self.work = 0.0
        """What giving way has taken."""
        self.so_far = NO_TREE
        """The supertree of the last whole wave, for when time runs out."""

    def restrictor(self, at: int) -> Restrictor:
        if at not in self._restrictors:
            self._restrictors[at] = Restrictor(self._trees[at])
        return self._restrictors[at]

    def unguided(self) -> Topology:
        """BUILD may take as long as adding the taxa one by one would, which is done otherwise."""
        trees = [self._trees[at] for at in self._useful]
        self._budget = max(self._budget, work_to_place_all(trees, self._taxa))
        try:
            return self._completed(self._in_waves())
        except _TangledError:
            weights = [self._weights[at] for at in self._useful]
            return self._completed(added_stepwise(trees, weights, self._rng))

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
        """If the budget ends first, the supertree is just the guide."""
        stuck = _Stuck(self._taxa, sum(self._trees[at].size for at in self._useful), self._rng)
        try:
            rooted, displays_all = self._merged(self._useful, guide, stuck)
            supertree = self._completed(tidy(rooted)[0])
        except _TangledError:
            rooted, displays_all, supertree = self._at_pivot(guide), False, guide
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

    def _at_pivot(self, guide: Topology) -> Topology:
        leaf = guide.leaf_of(self._pivot)
        return (
            guide if leaf is None or guide.size <= 2 else rooted_at(guide, leaf, on_branch=True)[0]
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
            self.work += len(component) / 2 + leaves / 12
            if self.work > self._budget:
                raise _TangledError

        restrictor = Restrictor(self._at_pivot(guide))
        rooted, origins = zip(*(self._rooted(at, restrictor) for at in indices), strict=True)
        weights, seed = [self._weights[at] for at in indices], self._rng.getrandbits(32)
        build = Merge(list(rooted), list(origins), weights, self._taxa, seed, when_stuck)
        return rooted_tree(*build.supertree()), not build.gave_way

    def _rooted(self, at: int, guide: Restrictor) -> tuple[Topology, Ints]:
        checkpoint()
        tree = self._trees[at]
        leaf = tree.leaf_of(self._pivot)
        return rooted_at(
            tree, guess_place(tree, guide, False) // 2 if leaf is None else tree.parent[leaf]
        )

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
        taxa, nodes = self._witnesses.pick(component, 2)
        self.found.append(Suspects(sorted({tree for tree, _, _ in nodes}), sorted(set(taxa))))
