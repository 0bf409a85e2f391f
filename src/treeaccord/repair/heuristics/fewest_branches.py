"""For dropping trees: a supertree that loses few branches tends to display many trees whole."""

from random import Random

from ...trees.topology import Topology, weights_of
from ..best import BestSoFar
from ..drops.trees import TreeDrops
from ..work import Search, reading
from .climb import Climb

_HOLD = 3
"""How many times as much the branches weigh of a tree that the best repair keeps."""


def descents(drops: TreeDrops, best: BestSoFar, start: Topology, rng: Random) -> Search:
    """Climb by branches, and offer each tree on the way.

    The branches of the trees that the best repair keeps then weigh more, so that it holds on to
    those, and tries to add others.
    """
    if drops.taxa < 4:
        return
    supertree, held = drops.completed(start), set[int]()
    while True:
        costs = list(drops.conflicts.weights)
        for item in held:
            costs[item] *= _HOLD
        weights = [weights_of([costs[item]]) * tree.size for item, tree in enumerate(drops.trees)]
        climb = Climb(drops.trees, weights, drops.taxa, rng)
        climb.load(supertree)
        yield reading(drops.trees)
        while (yield from climb.offering(climb.sweep(), best.offer)):
            pass
        supertree, held = climb.tree(), set(range(len(drops.trees))) - best.repair.dropped
