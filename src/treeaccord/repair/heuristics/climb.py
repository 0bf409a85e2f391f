"""A local search for the supertree that loses the lightest branches, by pruning and regrafting."""

from collections.abc import Callable, Iterable
from itertools import count
from random import Random

from ...limits import checkpoint
from ...trees.splits import lost_branches
from ...trees.topology import Topology, Weights, from_parents
from ..work import Steps, Work, watched
from ._climb import Climber

SMALL_SUPERTREE = 250
"""In leaves. Up to here, each sweep tries every subtree."""
_FAVOURED_SIZE = 3
"""In nodes. Larger subtrees are dear to move and seldom gain, so in a large supertree few try."""
_NODES_PER_PAUSE = 300_000
_PAUSES_PER_OFFER = 20


def work_of_a_sweep(trees: Iterable[Topology], taxa: int) -> Work:
    """A rough forecast: for each node of an input, some subtree's move reads that input."""
    return Work(moves=3 * taxa, scored_nodes=sum(tree.size**2 for tree in trees))


class Climb:
    """The kernel, with pauses in its work. The supertrees have three or more taxa."""

    def __init__(self, trees: list[Topology], weights: list[Weights], taxa: int, rng: Random):
        self.climber = Climber(trees, weights, taxa, rng.getrandbits(32))
        if taxa > SMALL_SUPERTREE:
            self.climber.favoured_size = _FAVOURED_SIZE
        self._trees, self._weights, self._rng = trees, weights, rng
        self._moves = list(range(3 * taxa - 2))
        self._steps = self._paused_at = 0

    def load(self, supertree: Topology) -> None:
        self.climber.load(*supertree)

    def tree(self) -> Topology:
        return from_parents(*self.climber.tree())

    def cost(self, supertree: Topology) -> int:
        lost = zip(self._weights, lost_branches(supertree, self._trees), strict=True)
        return sum(weights[node] for weights, nodes in lost for node in nodes)

    def each(self, step: Callable[[int], bool], items: Iterable[int]) -> Steps[bool]:
        """Take a step of the kernel for each item. Returns whether any gained something."""
        gained, climber = False, self.climber
        for item in items:
            gained |= step(item)
            self._steps += 1
            if climber.work - self._paused_at >= _NODES_PER_PAUSE:
                yield self._unreported()
        yield self._unreported()
        return gained

    def _unreported(self) -> Work:
        checkpoint()
        work = Work(moves=self._steps, scored_nodes=self.climber.work - self._paused_at)
        self._steps, self._paused_at = 0, self.climber.work
        return work

    def offering(self, steps: Steps[bool], offer: Callable[[Topology], object]) -> Steps[bool]:
        """Offer the tree on the way too, so that a time limit does not throw a long pass away."""
        pauses = count(1)

        def now_and_then(_: Work) -> None:
            if next(pauses) % _PAUSES_PER_OFFER == 0:
                offer(self.tree())

        gained = yield from watched(steps, now_and_then)
        offer(self.tree())
        return gained

    def sweep(self) -> Steps[bool]:
        """Try to move the subtrees, in random order. Returns whether that gained anything."""
        self._rng.shuffle(self._moves)
        return self.each(self.climber.move, self._moves)

    def descend(self) -> Steps[Topology]:
        """Sweep until that gains nothing, and return the local optimum."""
        while (yield from self.sweep()):
            pass
        return self.tree()
