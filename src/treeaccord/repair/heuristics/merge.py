"""Merges trees that may conflict into one supertree, in about linear time, losing few branches.

The trees are rooted as a guide tree suggests, and given to a BUILD that gives up light clusters
wherever it is stuck. Each of those also points to a conflict, so one pass finds many. It is only a
suspicion: the roots may be to blame.

Where the trees conflict everywhere, or the guessed roots are often wrong, that gives a poor tree.
So it has a budget, after which a local search builds the tree instead.
"""

from collections.abc import Sequence
from itertools import combinations
from random import Random
from typing import NamedTuple

from ...engine import Suspects
from ...limits import checkpoint
from ...rooting._witness import Witnesses
from ...trees.splits import Restrictor, lost_branches
from ...trees.topology import (
    NO_TREE,
    Topology,
    Weights,
    ints,
    marks,
    occurrences,
    restrict,
    taxa_of,
    tidy,
    weights_of,
    with_taxa,
)
from ..tuning import LEAST_GIVING_WAY, Budget
from ..work import NO_WORK, Work, finished, reading
from ._in_turn import InTurn
from .builds import SURE, Rooted, pivot_of
from .climb import work_of_a_sweep
from .multilevel import coarse_to_fine

_WAVES = 12
_PASSES_TO_GIVE_WAY = 100
"""Giving way may take as long as so many passes over the trees."""
_WITNESSES, _ATTEMPTS_PER_WITNESS = 3, 3
"""For each lost cluster. With one, the next hitting set would just drop a branch against it."""
_WITNESS_PASSES = 300
"""The search for witnesses may read the trees so often. Each branch in doubt gets an equal part."""
_OUTGROUPS_TRIED = 24


class _TangledError(Exception):
    """BUILD has used up its budget for giving way."""


class Merged(NamedTuple):
    """A supertree, whether it lost no branch, and suspected conflicts where it did."""

    supertree: Topology
    displays_all: bool
    suspects: list[Suspects]
    work: Work


class Merger:
    """Merges one set of weighted trees."""

    def __init__(self, trees: Sequence[Topology], weights: Sequence[Weights], rng: Random) -> None:
        self._trees, self._weights, self._rng = trees, weights, rng
        self._useful = [at for at, tree in enumerate(trees) if tree.split_count()]
        self._shapes = [trees[at] for at in self._useful]
        self._taxa = len(occurrences(self._shapes))
        self._pivot = pivot_of(self._shapes) if self._shapes else 0
        self._restrictors: dict[int, Restrictor] = {}
        self.so_far = NO_TREE
        """The supertree of the last whole wave, for when time runs out."""

    def restrictor(self, at: int) -> Restrictor:
        if at not in self._restrictors:
            self._restrictors[at] = Restrictor(self._trees[at])
        return self._restrictors[at]

    def unguided(self) -> Topology:
        """A supertree from nothing."""
        try:
            return self._completed(self._in_waves() if self._useful else NO_TREE)
        except _TangledError:
            weights = [self._weights[at] for at in self._useful]
            built = finished(coarse_to_fine(self._shapes, weights, self._taxa, self._rng))
            self.so_far = restrict(built, marks(taxa_of(self._shapes), self._taxa))
            return self._completed(self.so_far)

    def _in_waves(self) -> Topology:
        """The trees join in waves, each rooted by the supertree of those before, or one tree."""
        budget = Budget(LEAST_GIVING_WAY, at_least=reading(self._shapes, _PASSES_TO_GIVE_WAY))
        budget.raise_to(work_of_a_sweep(self._shapes, self._taxa))
        joined = [at for at in self._useful if self._trees[at].leaf_of(self._pivot) is not None]
        self.so_far = max(map(self._trees.__getitem__, joined), key=lambda tree: tree.size)
        for waves_left in reversed(range(_WAVES)):
            guide, waiting = Restrictor(self.so_far), sorted(set(self._useful).difference(joined))
            overlap = {at: guide.induce(self._trees[at].taxon)[0].leaf_count() for at in waiting}
            enough = min(4, max(overlap.values(), default=0)) if waves_left else 0
            joined += [at for at in waiting if overlap[at] >= enough]
            self.so_far = self._merged(joined, self.so_far, budget)
            if len(joined) == len(self._useful):
                break
        return self.so_far

    def _merged(self, indices: list[int], guide: Topology, budget: Budget) -> Topology:
        def spend(work: Work) -> None:
            budget.spend(work)
            if budget.is_spent():
                raise _TangledError

        rooted = Rooted([self._trees[at] for at in indices], guide, self._pivot)
        weights = [self._weights[at] for at in indices]
        return tidy(rooted.by_light_cuts(weights, self._rng.getrandbits(32), spend))[0]

    def in_rank_order(self) -> Topology:
        """Keep each branch that fits with those before it: the Open Tree's rule."""
        has_roots = all(tree.leaf_of(self._pivot) is not None for tree in self._shapes)
        guide = NO_TREE if has_roots else self.unguided()
        if self._shapes and (rooted := Rooted(self._shapes, guide, self._pivot).one_by_one()):
            return self._completed(tidy(rooted)[0])
        return self.unguided() if has_roots else guide

    def guided(self, guide: Topology) -> Merged:
        """Keep what a guide on all the taxa displays, and add what else fits, heaviest first."""
        if not self._shapes:
            return Merged(self._completed(NO_TREE), displays_all=True, suspects=[], work=NO_WORK)
        priorities = [weights_of([SURE]) * tree.size for tree in self._shapes]
        lost = lost_branches(guide, self._shapes)
        for at, own, nodes in zip(self._useful, priorities, lost, strict=True):
            for node in nodes:
                own[node] = self._weights[at][node]
        seed = self._rng.getrandbits(32)
        budget = _WITNESS_PASSES * sum(tree.size for tree in self._shapes)
        stuck = _Stuck(self._taxa, budget // (1 + sum(map(len, lost))), seed)
        built = Rooted(self._shapes, guide, self._pivot).in_turn(priorities, seed, stuck.note)
        work = built.work.plus(reading(self._shapes, passes=2)).plus(stuck.work)
        if built.rooted is None:
            return Merged(guide, displays_all=False, suspects=[], work=work)
        suspects, restrictor = [], Restrictor(built.rooted if stuck.found else NO_TREE)
        for places, taxa in stuck.found:
            checkpoint()
            trees = [self._useful[place] for place in places]
            suspects.append(Suspects(trees, taxa + self._outgroups(trees, taxa, restrictor)))
        return Merged(self._completed(tidy(built.rooted)[0]), not built.lost, suspects, work)

    def _completed(self, supertree: Topology) -> Topology:
        """With the taxa of the trees that have no inner branch."""
        others = taxa_of(tree for tree in self._trees if not tree.split_count())
        return with_taxa(
            supertree, sorted(set(others).difference(supertree.leaves() if others else ()))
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
    """Gathers, for each cluster that BUILD gives up, a few trees and taxa that are stuck alone."""

    def __init__(self, taxa: int, leaves_each: int, seed: int) -> None:
        self.found: list[Suspects] = []
        self._taxa, self._leaves_each, self._seed = taxa, leaves_each, seed
        self._witnesses: Witnesses | None = None

    @property
    def work(self) -> Work:
        read = self._witnesses.leaves_read if self._witnesses else 0
        return Work(stuck_leaves=read, items=2 * _OUTGROUPS_TRIED * len(self.found))

    def note(self, build: InTurn, cluster: int) -> None:
        """Draw witnesses that have the cluster, until one comes twice."""
        self._witnesses = witnesses = self._witnesses or Witnesses(build, self._taxa, self._seed)
        witnesses.most_leaves = witnesses.leaves_read + self._leaves_each
        found: list[Suspects] = []
        while len(found) < _WITNESSES:
            taxa, nodes = witnesses.pick(ints([cluster]), _ATTEMPTS_PER_WITNESS)
            suspects = Suspects(sorted({tree for tree, _, _ in nodes}), sorted(set(taxa)))
            if not taxa or suspects in found:
                break
            found.append(suspects)
        self.found += found
