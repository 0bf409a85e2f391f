"""Merges trees that may conflict into one supertree, in about linear time, losing few branches.

The trees are rooted as a guide tree suggests, and given to a BUILD that gives up a few clusters
wherever it is stuck. Each such place also points to a conflict, so one pass finds many. It is only
a suspicion: the roots may be to blame.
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

_WAVES = 12
_WITNESS_PASSES = 30
"""Finding what is stuck reads the whole component. This caps it, in passes over all the trees."""
_OUTGROUPS_TRIED = 24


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

    def restrictor(self, at: int) -> Restrictor:
        if at not in self._restrictors:
            self._restrictors[at] = Restrictor(self._trees[at])
        return self._restrictors[at]

    def unguided(self) -> Topology:
        """The trees join in waves, each rooted by the supertree of those before it."""
        joined = [at for at in self._useful if self._trees[at].leaf_of(self._pivot) is not None]
        supertree = self._merged(joined, NO_TREE, False).supertree
        for wave in range(_WAVES, 0, -1):
            if len(joined) == len(self._useful):
                break
            guide, waiting = Restrictor(supertree), sorted(set(self._useful).difference(joined))
            overlap = {at: guide.induce(self._trees[at].taxon)[0].leaf_count() for at in waiting}
            enough = 0 if wave == 1 else min(4, max(overlap.values()))
            joined += [at for at in waiting if overlap[at] >= enough]
            supertree = self._merged(joined, supertree, False).supertree
        return self._completed(supertree)

    def guided(self, guide: Topology) -> Merged:
        merged = self._merged(self._useful, guide, True)
        return merged._replace(supertree=self._completed(merged.supertree))

    def _completed(self, supertree: Topology) -> Topology:
        """With the taxa of the trees that have no inner branch."""
        others = taxa_of(tree for tree in self._trees if not tree.split_count())
        return with_taxa(
            supertree, sorted(set(others).difference(supertree.leaves() if others else ()))
        )

    def _merged(self, indices: list[int], guide: Topology, explain: bool) -> Merged:
        if not indices:
            return Merged(NO_TREE, True, [])
        if (leaf := guide.leaf_of(self._pivot)) is not None and guide.size > 2:
            guide = rooted_at(guide, leaf, on_branch=True)[0]
        restrictor = Restrictor(guide)
        rooted, origins = zip(*(self._rooted(at, restrictor) for at in indices), strict=True)
        stuck = _Stuck(self._taxa, sum(tree.size for tree in rooted), self._rng)
        build = Merge(
            list(rooted),
            list(origins),
            [self._weights[at] for at in indices],
            self._taxa,
            self._rng.getrandbits(32),
            stuck.note if explain else None,
        )
        supertree = rooted_tree(*build.supertree())
        suspects = []
        if stuck.found:
            restrictor = Restrictor(supertree)
            for places, taxa in stuck.found:
                checkpoint()
                trees = [indices[place] for place in places]
                suspects.append(Suspects(trees, taxa + self._outgroups(trees, taxa, restrictor)))
        return Merged(tidy(supertree)[0], not build.gave_way, suspects)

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
