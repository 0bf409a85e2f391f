"""Builds a supertree by adding one taxon at a time, each on the branch where it loses the least.

That takes quadratic time, but no longer where the trees conflict everywhere.
"""

import heapq
from collections.abc import Sequence
from random import Random

from ...limits import checkpoint
from ...trees.topology import Topology, Weights, star, with_taxa
from ..work import Steps
from .climb import Climb


def added_stepwise(
    trees: list[Topology], weights: list[Weights], taxa: int, rng: Random
) -> Steps[Topology]:
    """A supertree on all the taxa below `taxa`. Each of the trees has an inner branch."""
    order = connected_order(trees)
    climb = Climb(trees, weights, taxa, rng)
    climb.load(star(order[:3]))
    yield from climb.each(climb.climber.insert, order)
    return with_taxa(climb.tree(), sorted(set(range(taxa)).difference(order)))


def connected_order(trees: Sequence[Topology]) -> list[int]:
    """The taxa, tree by tree. Next comes the tree with the most taxa that are placed already."""
    holders: dict[int, list[int]] = {}
    for index, tree in enumerate(trees):
        for taxon in tree.leaves():
            holders.setdefault(taxon, []).append(index)
    placed: dict[int, None] = {}
    overlap = [0] * len(trees)
    queue = [(0, index) for index in range(len(trees))]
    tree = max(trees, key=lambda tree: tree.size)
    while True:
        touched = set()
        for taxon in tree.leaves():
            if taxon not in placed:
                placed[taxon] = None
                touched.update(holders[taxon])
                for index in holders[taxon]:
                    overlap[index] += 1
        if len(placed) == len(holders):
            return list(placed)
        checkpoint()
        for index in sorted(touched):
            heapq.heappush(queue, (-overlap[index], index))
        tree = trees[heapq.heappop(queue)[1]]
