"""Improves a supertree of any size, one *window* at a time.

A window is a connected piece of the supertree, with each clade that hangs from it taken as one
leaf. An input branch that cuts through such a clade fares the same however the piece is arranged.
Without those branches the inputs are as small as the window, and so is the cost of a move.
"""

from collections.abc import Callable
from itertools import cycle
from random import Random

from ...limits import checkpoint
from ...trees.topology import (
    Ints,
    Sides,
    Topology,
    Weights,
    from_parents,
    ints,
    rooted_at,
    tidy,
)
from ..best import BestSoFar
from ..drops._splits import moved
from ..scheduler import Search, Steps
from ._climb import Climber, merge_leaves
from .climb import NODES_PER_MICROSECOND, Climb, work_to_place_all

_WINDOWS = (30, 90, 30, 250)
"""In leaves. Small windows are quick, and large ones let a subtree move far."""
_SWEEP = 4
"""A sweep of the whole supertree takes about so many times the work of placing each taxon."""
_HEAD_START = 1_000_000


def first_descent(trees: list[Topology], taxa: int) -> float:
    """About the work of a few sweeps, if the supertree is one window; and else none."""
    nodes_read = 6 * taxa * sum(tree.size for tree in trees)
    return min(1e6, nodes_read / NODES_PER_MICROSECOND) if taxa <= max(_WINDOWS) else 0


def improve(trees: list[Topology], weights: list[Weights], best: BestSoFar, rng: Random) -> Search:
    """Goes on for ever, always from the best supertree that any search has found."""
    taxa = best.repair.supertree.leaf_count()
    if taxa <= max(_WINDOWS):
        yield from _whole(Climb(trees, weights, taxa, rng), best, rng)
    # No window lets a subtree move across the whole supertree. That is tried once the windows have
    # had as much work as it takes, and then for as long as it gains more than they do.
    sweep, credit = _SWEEP * work_to_place_all(trees, taxa), float(_HEAD_START)
    for most in cycle(_WINDOWS):
        before, spent = best.repair.cost, 1.0
        for work in _one_pass(trees, weights, best, most, rng):
            spent += work
            yield work
        if (credit := credit + spent) >= sweep:
            climb, credit = Climb(trees, weights, taxa, rng), 0
            gain_to_beat = max(0, before - best.repair.cost) * sweep / spent
            while True:
                before = best.repair.cost
                climb.climber.load(*best.repair.supertree)
                yield from climb.offering(climb.sweep(), best.offer)
                if before - best.repair.cost <= gain_to_beat:
                    break


def _one_pass(
    trees: list[Topology], weights: list[Weights], best: BestSoFar, most: int, rng: Random
) -> Search:
    binary = resolved(best.repair.supertree)
    best.offer((yield from in_windows(binary, trees, weights, most, rng)))
    yield sum(tree.size for tree in trees) / 5


def resolved(supertree: Topology) -> Topology:
    resolver = Climber([], [], supertree.leaf_count(), 0)
    resolver.load(*supertree)
    return from_parents(*resolver.tree())


def _whole(climb: Climb, best: BestSoFar, rng: Random) -> Search:
    climb.climber.load(*best.repair.supertree)
    yield from climb.offering(climb.sweep(), best.offer)
    while True:
        if not (yield from climb.sweep()):
            yield climb.unreported() + 200
            if rng.random() < 0.5:
                climb.climber.load(*best.repair.supertree)
            yield from climb.shake()
        best.offer(climb.tree())


def _climbed(climb: Climb, start: Topology) -> Steps[Topology]:
    if not climb.cost(start):
        return start
    climb.climber.load(*start)
    while (yield from climb.sweep()):
        pass
    first = climb.tree()
    yield from climb.shake()
    while (yield from climb.sweep()):
        pass
    yield 2 * start.size + climb.unreported()
    return min(climb.tree(), first, key=climb.cost)


def in_windows(
    supertree: Topology,
    trees: list[Topology],
    weights: list[Weights],
    most: int,
    rng: Random,
    method: Callable[[Climb, Topology], Steps[Topology]] = _climbed,
) -> Steps[Topology]:
    """Halves the supertree until it is one window, so it recurses only to a logarithmic depth."""
    taxa = supertree.leaf_count()
    yield 20 + sum(10 + tree.size / 10 for tree in trees)
    if not trees:
        return supertree
    if taxa <= most:
        return (yield from method(Climb(trees, weights, taxa, rng), supertree))
    ends, middle = supertree.ends(), supertree.size * rng.uniform(0.3, 0.5)
    cut = min(supertree.inner_branches(), key=lambda node: abs(ends[node] - node - middle))
    sides, halves = Sides(supertree), []
    for own in (sides.below(cut), sides.above(cut)):
        # The last number stands for the whole other side.
        table = ints([len(own)]) * taxa
        for number, taxon in enumerate(own):
            table[taxon] = number
        small = [_cut_down(*pair, table, len(own)) for pair in zip(trees, weights, strict=True)]
        small = [pair for pair in small if pair[0].split_count()]
        half = tidy(*_merged(supertree, table, len(own)))[0]
        own_trees, own_weights = [t for t, _ in small], [w for _, w in small]
        half = yield from in_windows(half, own_trees, own_weights, most, rng, method)
        halves.append((half, own))
    return _joined(halves)


def _merged(tree: Topology, table: Ints, merged: int) -> tuple[Topology, list[int]]:
    """With one leaf for the taxa numbered `merged`. Also gives the branches that part those."""
    taxa, parting = merge_leaves(*tree.relabel(table), merged)
    return Topology(tree.parent, taxa), parting


def _cut_down(
    tree: Topology, weights: Weights, table: Ints, merged: int
) -> tuple[Topology, Weights]:
    checkpoint()
    small, image = tidy(*_merged(tree, table, merged))
    return small, moved(weights, image, small.taxon)


def _joined(halves: list[tuple[Topology, Ints]]) -> Topology:
    """Each half is hung from the leaf that stands for the other, which then goes."""
    parent, taxon = [-1], ints([-1])
    for half, own in halves:
        rooted, _ = rooted_at(half, half.taxon.index(len(own)), on_branch=True)
        base = len(parent)
        parent += [0, *[base + above for above in rooted.parent[1:]]]
        taxon += rooted.relabel(own).taxon
    return from_parents(parent, taxon)
