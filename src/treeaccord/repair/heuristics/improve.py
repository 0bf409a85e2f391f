"""The heuristics for branches. Each goes on for ever, and offers what it finds.

Regrafting mends what is near. Keeping in turn then adds the branches that fit but are many moves
away. Each opens up gains for the other, so they alternate.
"""

from itertools import cycle
from random import Random

from ..best import BestSoFar
from ..drops.branches import BranchDrops
from ..work import Search, reading
from .climb import SMALL_SUPERTREE, Climb
from .regain import regain
from .windows import in_windows, resolved

_WINDOWS = (30, 90, 30, SMALL_SUPERTREE)
"""In leaves. Small windows are quick, and large ones let a subtree move far."""


def by_windows(drops: BranchDrops, best: BestSoFar, rng: Random) -> Search:
    """Go through the windows of the best supertree. The work is linear, however large the trees."""
    for most in cycle(_WINDOWS):
        yield from regain(drops, best, rng)
        binary = resolved(best.repair.supertree)
        best.offer((yield from in_windows(binary, drops.trees, drops.weights, most, rng)))


def by_sweeps(drops: BranchDrops, best: BestSoFar, rng: Random) -> Search:
    """Sweep the whole of the best supertree, so that a subtree can move any distance."""
    climb = Climb(drops.trees, drops.weights, drops.taxa, rng)
    yield reading(drops.trees)
    while True:
        climb.load(best.repair.supertree)
        yield from climb.offering(climb.sweep(), best.offer)
        yield from regain(drops, best, rng)
