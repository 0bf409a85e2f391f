"""For dropping trees: a supertree that loses few branches tends to display many trees whole."""

from random import Random

from ...trees.topology import Topology, weights_of
from ..best import BestSoFar
from ..drops.trees import TreeDrops
from ..scheduler import Search
from .climb import Climb


def descents(drops: TreeDrops, best: BestSoFar, start: Topology, rng: Random) -> Search:
    """Climbs by branches, and offers each tree on the way.

    The branches of the trees that the best repair keeps then weigh more, so that it holds on to
    those, and tries to add others.
    """
    if drops.taxa < 4:
        return
    tree, held = drops.completed(start), set[int]()
    while True:
        costs = enumerate(zip(drops.conflicts.weights, drops.trees, strict=True))
        weights = [
            weights_of([cost * (1 + 2 * (at in held))]) * own.size for at, (cost, own) in costs
        ]
        climb = Climb(drops.trees, weights, drops.taxa, rng)
        climb.climber.load(*tree)
        if held:
            yield from climb.shake()
        while (yield from climb.offering(climb.sweep(), best.offer)):
            yield 20 * len(drops.trees)
        yield climb.unreported() + 30 * len(drops.trees)
        tree, held = climb.tree(), set(range(len(drops.trees))) - best.repair.dropped
