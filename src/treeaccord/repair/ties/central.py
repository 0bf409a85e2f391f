"""Moves to the middle of the least repairs of branches, as an arbitrary one is further from truth.

Moves that cost nothing wander over the supertrees of least cost. The branches that are often seen
on the way then join the inputs as very light ones, and a climb finds the least repair that has the
most of them. Throughout, of two repairs that tie, that which drops the less support is preferred.
"""

from collections.abc import Callable

from ...trees.crossing import starts_of
from ...trees.topology import Topology, Weights, tidy, weights_of
from ...trees.weak import rough_supports
from ..drops._splits import first_copies, gathered, moved
from ..drops.branches import HEAVIEST, BranchDrops
from ..heuristics.climb import Climb
from ..heuristics.windows import in_windows, resolved
from ..scheduler import Search, Steps
from ..workspace import Workspace

_FIRST_LOOKS, _SAMPLES, _FEWEST_SAMPLES = 3, 18, 5
_WINDOW, _WINDOWS_TO_CLIMB = 90, (90, 250)
_WORK = 4_000_000
_SUPPORT_SCALE, _SAMPLE_SCALE = 2**12, 2**12
"""By so much a branch outweighs a point of support, and that in turn a sample."""


def centre(space: Workspace, drops: BranchDrops) -> Search:
    """Leaves the workspace with a central repair, if it has ties and the work is not too much."""
    best, rng, spent = space.best, space.rng, 0.0

    def through_windows(
        trees: list[Topology],
        weights: list[Weights],
        most: int,
        method: Callable[[Climb, Topology], Steps[Topology]],
    ) -> Search:
        nonlocal spent
        steps = in_windows(resolved(best.repair.supertree), trees, weights, most, rng, method)
        try:
            while True:
                spent += (work := next(steps))
                yield work
        except StopIteration as done:
            best.offer(done.value)

    if not best.repair.dropped or drops.taxa < 4:
        return
    for _ in range(_FIRST_LOOKS):
        yield from through_windows(drops.trees, drops.weights, _WINDOW, _wandered)
        if spent * (_FIRST_LOOKS + 2 * _FEWEST_SAMPLES) > _WORK * _FIRST_LOOKS:
            return
    room = HEAVIEST // (_SUPPORT_SCALE * _SAMPLE_SCALE)
    if len(best.ties) == 1 or sum(map(sum, drops.weights)) > room:
        return
    supports = drops.for_heuristics(list(map(rough_supports, drops.shared.inputs)))
    weights = [
        weights_of(
            [(own * _SUPPORT_SCALE + s) * _SAMPLE_SCALE for own, s in zip(*pair, strict=True)]
        )
        for pair in zip(drops.weights, supports, strict=True)
    ]
    yield from through_windows(drops.trees, weights, _WINDOW, _climbed)
    samples: list[Topology] = []
    while len(samples) < _SAMPLES and (len(samples) < _FEWEST_SAMPLES or spent < _WORK / 2):
        yield from through_windows(drops.trees, weights, _WINDOW, _wandered)
        samples.append(best.repair.supertree)
    common, counts = _common_branches(samples)
    for most in _WINDOWS_TO_CLIMB:
        yield from through_windows(drops.trees + common, weights + counts, most, _climbed)


def _wandered(climb: Climb, start: Topology) -> Steps[Topology]:
    """A move goes to any of the best places at random."""
    climb.climber.load(*start)
    yield from climb.sweep()
    yield climb.unreported()
    return climb.tree()


def _climbed(climb: Climb, start: Topology) -> Steps[Topology]:
    climb.climber.load(*start)
    while (yield from climb.sweep()):
        pass
    yield climb.unreported()
    return climb.tree()


def _common_branches(samples: list[Topology]) -> tuple[list[Topology], list[Weights]]:
    """Trees with each split that a fifth of the samples have, and how many have it."""
    copies, starts = first_copies(samples), starts_of(samples)
    totals, _ = gathered(weights_of([1]) * len(copies), copies)
    trees, weights = [], []
    for sample, start in zip(samples, starts, strict=False):
        counts = totals[start : start + sample.size]
        rare = [node for node in sample.inner_branches() if 5 * counts[node] < len(samples)]
        tree, image = tidy(sample, rare)
        if tree.split_count():
            trees.append(tree)
            weights.append(moved(counts, image, tree.taxon))
    return trees, weights
