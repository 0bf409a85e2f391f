"""A local search for the supertree on the most taxa that loses no branch among them."""

import heapq
from collections.abc import Sequence
from random import Random

from ...limits import checkpoint
from ...trees.topology import Topology, marks, restrict, weights_of, with_taxa
from ..best import Best
from ..drops.taxa import TaxonDrops
from ..scheduler import Search
from .climb import Climb


def add_fitting_taxa(drops: TaxonDrops, best: Best, rng: Random) -> Search:
    """Taxa are added wherever they fit, those in the least conflict first. Then a few of the best
    tree's taxa make way, and the others are tried again.

    The supertrees are binary, and so cannot agree with a polytomy.
    """
    trees, conflicts = drops.trees, drops.conflicts
    if not trees or (drops.strict and not all(tree.is_binary() for tree in trees)):
        return
    search = Climb(trees, [weights_of([1]) * tree.size for tree in trees], drops.taxa, rng)
    order, gone = _connected_order(trees), set[int]()
    tree = best.repair.supertree
    while True:
        if (missing := 3 - tree.leaf_count()) > 0:
            tree = with_taxa(tree, [own for own in order[:3] if own not in tree.taxon][:missing])
        search.climber.load(*tree)
        yield from search.each(lambda taxon: search.climber.insert(taxon, True), order)
        best.offer(search.tree())
        tree = best.repair.supertree
        yield drops.taxa + len(trees)
        loose = [taxon for taxon in tree.leaves() if taxon not in conflicts.protected]
        # Neighbouring leaves are related, and stand in the way of the same taxa.
        first, count = rng.randrange(len(loose) + 1), rng.randint(1, 3 + len(loose) // 20)
        gone = set(loose[first : first + count] + rng.sample(loose, min(len(loose), 1)))
        tree = restrict(tree, marks(set(tree.leaves()) - gone, drops.taxa))
        involved = conflicts.involvement.get
        order.sort(key=lambda own: (own in gone, (1 + involved(own, 0)) * (0.2 + rng.random())))


def _connected_order(trees: Sequence[Topology]) -> list[int]:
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
