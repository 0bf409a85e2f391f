"""Builds a supertree from coarse to fine, for many trees that each have few of the taxa.

There a local search cannot recover from a bad start: two groups of trees build the same clade in
two places, and no one move can interleave them. So likely sisters are joined into one leaf, again
and again, until the trees overlap well. That small problem is easy. The leaves are then split up in
reverse, with a sweep after each step that mends the joins that were wrong. No root is guessed.
Graphs are partitioned in the same way (Karypis and Kumar 1998).
"""

from collections import Counter
from contextlib import suppress
from random import Random
from typing import NamedTuple

from ...limits import TimeLimitError, checkpoint
from ...trees.topology import Topology, Weights, from_parents, ints, tidy
from ..drops._splits import moved
from ..work import Steps, Work, reading
from .climb import Climb
from .stepwise import added_stepwise

_JOINED = 0.2
"""Each step makes the leaves fewer by at most this part, so only the likeliest sisters join."""
_WELL_COVERED = 0.25
"""The trees overlap well once the average one has this part of the leaves."""


class _Level(NamedTuple):
    """The problem at one degree of coarseness."""

    trees: list[Topology]
    weights: list[Weights]
    sizes: list[int]
    """For each leaf, how many taxa it stands for."""
    members: list[tuple[int, ...]]
    """For each leaf, the one or two of the next finer level that it joins, the larger first."""


def is_sparse(trees: list[Topology], taxa: int) -> bool:
    return sum(tree.leaf_count() for tree in trees) < _WELL_COVERED * taxa * len(trees)


def coarse_to_fine(
    trees: list[Topology], weights: list[Weights], taxa: int, rng: Random
) -> Steps[Topology]:
    """A supertree on all the taxa below `taxa`. Each of the trees has an inner branch."""
    levels = [_Level(trees, weights, [1] * taxa, [])]
    while is_sparse(levels[-1].trees, len(levels[-1].sizes)):
        coarser = _coarser(levels[-1], rng)
        yield reading(levels[-1].trees).plus(Work(items=sum(t.size for t in levels[-1].trees) / 2))
        if not coarser.trees:
            break
        levels.append(coarser)
    level = levels.pop()
    supertree = yield from added_stepwise(level.trees, level.weights, len(level.sizes), rng)
    while levels:
        supertree, level = _split_up(supertree, level.members), levels.pop()
        # Once time is up, the leaves are only split up, so that what was done is not lost.
        with suppress(TimeLimitError):
            checkpoint()
            climb = Climb(level.trees, level.weights, len(level.sizes), rng)
            climb.load(supertree)
            yield from climb.sweep()
            supertree = climb.tree()
    return supertree


def _likely_sisters(level: _Level, rng: Random) -> list[tuple[int, int]]:
    """Pairs of leaves, by the part of the trees with either leaf that have them as sisters."""
    holders, sisters = [0] * len(level.sizes), Counter[tuple[int, int]]()
    for index, tree in enumerate(level.trees):
        checkpoint()
        bit, last_leaf_of = 1 << index, dict[int, int]()
        for parent, leaf in zip(*tree, strict=True):
            if leaf >= 0:
                holders[leaf] |= bit
                if (other := last_leaf_of.get(parent)) is not None:
                    sisters[min(leaf, other), max(leaf, other)] += 1
                last_leaf_of[parent] = leaf

    def likelihood(pair: tuple[int, int]) -> tuple[float, float]:
        return sisters[pair] / (holders[pair[0]] | holders[pair[1]]).bit_count(), rng.random()

    return sorted(sisters, key=likelihood, reverse=True)


def _coarser(level: _Level, rng: Random) -> _Level:
    """Join the likeliest sisters. Where a tree has both of them, the larger stands for the two."""
    single, members = set(range(len(level.sizes))), list[tuple[int, ...]]()
    for pair in _likely_sisters(level, rng):
        if single.issuperset(pair) and len(members) < _JOINED * len(level.sizes):
            single.difference_update(pair)
            members.append(tuple(sorted(pair, key=level.sizes.__getitem__, reverse=True)))
    smaller_of = {pair[0]: pair[1] for pair in members}
    members += [(leaf,) for leaf in sorted(single)]
    numbers = ints([0]) * len(level.sizes)
    for number, leaves in enumerate(members):
        for leaf in leaves:
            numbers[leaf] = number
    sizes = [sum(map(level.sizes.__getitem__, leaves)) for leaves in members]
    coarser = _Level([], [], sizes, members)
    for tree, weights in zip(level.trees, level.weights, strict=True):
        doubles = set(map(smaller_of.get, tree.leaves()))
        taxa = ints([-1 if leaf < 0 or leaf in doubles else numbers[leaf] for leaf in tree.taxon])
        small, image = tidy(Topology(tree.parent, taxa))
        if small.split_count():
            coarser.trees.append(small)
            coarser.weights.append(moved(weights, image, small.taxon))
    return coarser


def _split_up(supertree: Topology, members: list[tuple[int, ...]]) -> Topology:
    parent, taxon = list(supertree.parent), [-1] * supertree.size
    for node, leaf in enumerate(supertree.taxon):
        if leaf >= 0:
            parent += [node] * len(members[leaf])
            taxon += members[leaf]
    return from_parents(parent, taxon)
