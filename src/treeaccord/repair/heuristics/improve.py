"""The heuristics for branches. Each goes on for ever, and offers what it finds.

Regrafting mends what is near. Keeping in turn then adds the branches that fit but are many moves
away. Each opens up gains for the other, so they alternate.
"""

from random import Random

from ..best import BestSoFar
from ..drops.branches import BranchDrops
from ..work import Search, reading
from .climb import Climb
from .regain import regain


def by_regaining(drops: BranchDrops, best: BestSoFar, rng: Random) -> Search:
    """Add to the best repair what else fits. It is quick on trees that take long to sweep."""
    while True:
        yield from regain(drops, best, rng)


def by_sweeps(drops: BranchDrops, best: BestSoFar, rng: Random) -> Search:
    """Sweep the whole of the best supertree, so that a subtree can move any distance."""
    climb = Climb(drops.trees, drops.weights, drops.taxa, rng)
    yield reading(drops.trees)
    while True:
        climb.load(best.repair.supertree)
        yield from climb.offering(climb.sweep(), best.offer)
        yield from regain(drops, best, rng)
