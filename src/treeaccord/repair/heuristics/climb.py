"""A local search for the supertree that loses the lightest branches, by pruning and regrafting."""

from collections.abc import Callable, Iterable
from random import Random

from ...limits import checkpoint
from ...trees.splits import lost_branches
from ...trees.topology import Topology, Weights, from_parents
from ..scheduler import Steps
from ._climb import Climber

NODES_PER_MICROSECOND = 40
_PAUSE_EVERY = 500_000
"""In nodes that the kernel reads."""
_PAUSES_PER_OFFER = 10


def work_to_place_all(trees: Iterable[Topology], taxa: int) -> float:
    """About the work of finding the best branch for each taxon once."""
    nodes_read = 2 * taxa * taxa + sum(tree.size * tree.size / 2 for tree in trees)
    return nodes_read / NODES_PER_MICROSECOND


class Climb:
    """The kernel, with pauses in its work. The supertrees have three or more taxa."""

    def __init__(self, trees: list[Topology], weights: list[Weights], taxa: int, rng: Random):
        self.climber = Climber(trees, weights, taxa, rng.getrandbits(32))
        self._trees, self._weights, self._rng = trees, weights, rng
        self._moves, self._paused_at = list(range(3 * taxa - 2)), 0

    def tree(self) -> Topology:
        return from_parents(*self.climber.tree())

    def cost(self, supertree: Topology) -> int:
        lost = zip(self._weights, lost_branches(supertree, self._trees), strict=True)
        return sum(weights[node] for weights, nodes in lost for node in nodes)

    def each(self, step: Callable[[int], bool], items: Iterable[int]) -> Steps[bool]:
        """Returns whether any step gained something."""
        gained = False
        for item in items:
            checkpoint()
            gained |= step(item)
            if self.climber.work - self._paused_at >= _PAUSE_EVERY:
                yield self.unreported()
        return gained

    def offering(self, steps: Steps[bool], offer: Callable[[Topology], object]) -> Steps[bool]:
        """Offer the tree on the way too, so that a time limit does not throw a long pass away."""
        pauses = 0
        while True:
            try:
                yield next(steps)
            except StopIteration as end:
                offer(self.tree())
                return bool(end.value)
            if not (pauses := pauses + 1) % _PAUSES_PER_OFFER:
                offer(self.tree())

    def unreported(self) -> float:
        """The work since this was last arguments."""
        work, self._paused_at = self.climber.work - self._paused_at, self.climber.work
        return work / NODES_PER_MICROSECOND

    def sweep(self) -> Steps[bool]:
        """Try to move each subtree once. Returns whether that gained anything."""
        self._rng.shuffle(self._moves)
        return self.each(self.climber.move, self._moves)

    def shake(self) -> Steps[None]:
        """Leave a local optimum by a sweep on shaken weights: the ratchet of Nixon (1999)."""
        self.climber.shake_weights()
        yield from self.sweep()
        self.climber.restore_weights()
