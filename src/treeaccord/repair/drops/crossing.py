"""Finds the pairs of items that cross, at a cost that follows the amount of conflict.

Two splits that one supertree displays cannot cross. So only the branches that a good supertree
loses are tested against the others.
"""

import math
from collections.abc import Sequence
from itertools import chain

from ...trees._crossing import CrossingGraph, Crossings
from ...trees.crossing import AT_ONCE, places_of
from ...trees.topology import Ints, Topology, ints
from ..conflicts import Block, Conflicts
from ..work import Search, Work

# What these limits hide is found later, one conflict at a time, or else only weakens the bound.
_LARGEST_BLOCK = 30_000
_MOST_PAIRS = 100_000_000
_OVERRUN = 3
"""A batch ends early if it has so many times more pairs than its sample promised."""
_FEWEST_TREES = 20
"""With too many pairs, the trees are split into batches, and only pairs within those are sought."""


def add_crossings(
    conflicts: Conflicts, trees: Sequence[Topology], owners: Sequence[Ints], lost: list[list[int]]
) -> Search:
    """Add a block for each set of items that crossing connects.

    For each tree, `owners` has the item of each node or -1, and `lost` the lost branches.
    """

    def graph_of(batch: slice) -> tuple[CrossingGraph, Ints]:
        own = ints(chain.from_iterable(owners[batch]))
        graph = CrossingGraph(Crossings(list(trees[batch])), own, len(conflicts.weights))
        return graph, places_of(trees[batch], lost[batch])

    batches = 1
    if len(trees) >= 2 * _FEWEST_TREES and len(conflicts.weights) ** 2 > _MOST_PAIRS:
        graph, branches = graph_of(slice(None))
        step = 1 + len(branches) // AT_ONCE
        expected = graph.add(branches[::step]) * step
        batches = min(1 + expected // _MOST_PAIRS, len(trees) // _FEWEST_TREES)
    size = max(1, math.ceil(len(trees) / batches))
    for first in range(0, len(trees), size):
        (graph, branches), pairs = graph_of(slice(first, first + size)), 0
        nodes = sum(tree.size for tree in trees[first : first + size])
        for at in range(0, len(branches), AT_ONCE):
            found = graph.add(branches[at : at + AT_ONCE])
            pairs += found
            if pairs > _OVERRUN * _MOST_PAIRS:
                break
            yield Work(crossed_nodes=nodes, nodes=found)
        for block in graph.blocks(conflicts.weights, _LARGEST_BLOCK):
            conflicts.add_block(Block(*block))
            yield Work(items=len(block[0]))
