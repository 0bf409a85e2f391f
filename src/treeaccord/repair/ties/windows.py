"""Rearranges a supertree of any size, one *window* at a time.

A window is a connected piece of the supertree, with each clade that hangs from it taken as one
leaf. An input branch that cuts through such a clade fares the same however the piece is arranged.
Without those branches the inputs are as small as the window, and so is the cost of a move.
"""

from collections.abc import Callable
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
from ..drops._splits import moved
from ..heuristics._climb import Climber, merge_leaves
from ..heuristics.climb import Climb
from ..work import Steps, reading

_HALF = 0.3, 0.5
"""The smaller half has a random part of the nodes in this range, so that the windows shift."""

InWindow = Callable[[Climb, Topology], Steps[Topology]]
"""Gives a window's new tree, from its present one."""


def resolved(supertree: Topology) -> Topology:
    resolver = Climber([], [], supertree.leaf_count(), 0)
    resolver.load(*supertree)
    return from_parents(*resolver.tree())


def descended(climb: Climb, start: Topology) -> Steps[Topology]:
    """A window's local optimum. Most windows of a large supertree lose nothing as they are."""
    if not climb.cost(start):
        return start
    climb.load(start)
    return (yield from climb.descend())


def in_windows(
    supertree: Topology,
    trees: list[Topology],
    weights: list[Weights],
    most: int,
    rng: Random,
    method: InWindow,
) -> Steps[Topology]:
    """The supertree after a method has had each window. It recurses by halves, so not deeply."""
    taxa = supertree.leaf_count()
    yield reading([supertree, *trees], passes=3)
    if not trees:
        return supertree
    if taxa <= most:
        return (yield from method(Climb(trees, weights, taxa, rng), supertree))
    ends, middle = supertree.ends(), supertree.size * rng.uniform(*_HALF)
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
        own_trees, own_weights = [pair[0] for pair in small], [pair[1] for pair in small]
        half = yield from in_windows(half, own_trees, own_weights, most, rng, method)
        halves.append((half, own))
    return _joined(halves)


def _merged(tree: Topology, table: Ints, merged: int) -> tuple[Topology, list[int]]:
    """The tree with one leaf for the taxa numbered `merged`, and the branches that part those."""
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
