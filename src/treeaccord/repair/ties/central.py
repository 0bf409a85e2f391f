"""Moves to the middle of the least repairs of branches, as an arbitrary one is further from truth.

Moves that cost nothing wander over the supertrees of least cost. The branches that are often seen
on the way then join the inputs as very light ones, and a climb finds the least repair that has the
most of them. Throughout, of two repairs that tie, that which drops the less support is preferred.
"""

from ...trees.crossing import starts_of
from ...trees.topology import Topology, Weights, tidy, weights_of
from ...trees.weak import rough_supports
from ..drops._splits import first_copies, gathered, moved
from ..drops.branches import HEAVIEST, BranchDrops
from ..heuristics.climb import Climb
from ..tuning import CENTRING, Budget
from ..work import Search, Steps, watched
from ..workspace import Workspace
from .windows import InWindow, descended, in_windows, resolved

_FIRST_LOOKS, _SAMPLES, _FEWEST_SAMPLES = 3, 18, 5
"""Passes that look for any tie at all; and how many ties are sampled, if the work allows."""
_WINDOW, _WINDOWS_TO_CLIMB = 90, (90, 250)
_SUPPORT_SCALE, _SAMPLE_SCALE = 2**12, 2**12
"""By so much a branch outweighs a point of support, and that in turn a sample."""
_COMMON = 0.2
"""The part of the samples that must have a branch for it to count."""


def centre(space: Workspace, drops: BranchDrops) -> Search:
    """Move to a central repair, if there are ties and the work is not too much."""
    best, budget = space.best, Budget(CENTRING)

    def one_pass(
        trees: list[Topology], weights: list[Weights], method: InWindow, most: int = _WINDOW
    ) -> Search:
        steps = in_windows(resolved(best.repair.supertree), trees, weights, most, space.rng, method)
        best.offer((yield from watched(steps, budget.spend)))

    if not best.repair.dropped or drops.taxa < 4:
        return
    for _ in range(_FIRST_LOOKS):
        yield from one_pass(drops.trees, drops.weights, _wandered)
        # The climbs take about as long as the samples.
        if budget.is_spent(_FIRST_LOOKS / (_FIRST_LOOKS + 2 * _FEWEST_SAMPLES)):
            return
    room = HEAVIEST // (_SUPPORT_SCALE * _SAMPLE_SCALE)
    if len(best.ties) == 1 or sum(map(sum, drops.weights)) > room:
        return
    weights, samples = _tilted_by_support(drops), list[Topology]()
    yield from one_pass(drops.trees, weights, descended)
    while len(samples) < (_FEWEST_SAMPLES if budget.is_spent(1 / 2) else _SAMPLES):
        yield from one_pass(drops.trees, weights, _wandered)
        samples.append(best.repair.supertree)
    common, counts = _common_branches(samples)
    for most in _WINDOWS_TO_CLIMB:
        yield from one_pass(drops.trees + common, weights + counts, descended, most)


def _tilted_by_support(drops: BranchDrops) -> list[Weights]:
    supports = drops.for_heuristics(list(map(rough_supports, drops.shared.inputs)))

    def tilted(weight: int, support: int) -> int:
        return (weight * _SUPPORT_SCALE + support) * _SAMPLE_SCALE

    return [weights_of(map(tilted, *pair)) for pair in zip(drops.weights, supports, strict=True)]


def _wandered(climb: Climb, start: Topology) -> Steps[Topology]:
    """A move goes to any of the best places at random."""
    climb.load(start)
    yield from climb.sweep()
    return climb.tree()


def _common_branches(samples: list[Topology]) -> tuple[list[Topology], list[Weights]]:
    """Trees with each split that is common in the samples, and how many have it."""
    copies, starts = first_copies(samples), starts_of(samples)
    totals, _ = gathered(weights_of([1]) * len(copies), copies)
    trees, weights = [], []
    for sample, start in zip(samples, starts, strict=False):
        counts = totals[start : start + sample.size]
        rare = [node for node in sample.inner_branches() if counts[node] < _COMMON * len(samples)]
        tree, image = tidy(sample, rare)
        if tree.split_count():
            trees.append(tree)
            weights.append(moved(counts, image, tree.taxon))
    return trees, weights
