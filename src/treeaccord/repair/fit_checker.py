"""Checks whether the trees fit once some items are dropped, and learns conflicts where not."""

from collections.abc import Callable, Sequence
from random import Random

from ..check.shrink import shrink
from ..check.solve import Method, solve
from ..engine import Decision, Fit, NoFit, Suspects, Tally
from ..errors import LimitError
from ..limits import checkpoint
from ..trees.topology import Topology, ints, marks, restrict, tidy
from .best import BestSoFar
from .drops.base import Drops, Shrinking
from .heuristics.merge import Merged, Merger
from .work import NO_WORK, Search, Steps, Work, reading

_FIRST_ROUNDS = 50
"""The rooting search's budget for one check. It doubles whenever it is used up."""

TryOut = Callable[[set[int]], Search]
"""Makes a repair of a hitting set, or else learns a conflict that it misses."""


class FitChecker:
    """Tries three things in turn, each dearer and surer: crossings, a merger, and the engine."""

    def __init__(self, drops: Drops, best: BestSoFar, guide: Topology, rng: Random) -> None:
        """`guide` is a supertree that displays most of the branches."""
        self._drops, self._best, self._guide, self._rng = drops, best, guide, rng
        self._rounds, self._decided = _FIRST_ROUNDS, NO_WORK
        self.latest = best.repair
        """The last repair that it came across."""

    def fits(self, dropped: set[int]) -> Steps[bool]:
        """Does the rest fit? Any repair that it comes across goes to `best`.

        After a no there is a new conflict, unless the engine's budget ran out.
        """
        drops, best = self._drops, self._best
        trees, weights = drops.remaining(dropped)
        yield reading(trees)
        if (yield from drops.learn_in_bulk(trees, self._guide, self._rng)):
            return False
        merger = Merger(trees, weights, self._rng)
        merged = merger.guided(
            best.repair.supertree if drops.any_supertree_repairs else self._guide
        )
        fit = merged.displays_all and (not drops.strict or all(map(Topology.is_binary, trees)))
        if fit or drops.any_supertree_repairs:
            self.latest = best.offer(merged.supertree)
        yield merger.work
        if fit:
            return True
        try:
            if (yield from self._learn_from(merger, merged)):
                return False
            return (yield from self._fits_by_the_engine(trees))
        except LimitError:
            checkpoint()
            self._rounds *= 2
        yield self._unreported()
        return False

    def _learn_from(self, merger: Merger, merged: Merged) -> Steps[bool]:
        """Learn those of a merger's suspicions that are true. Returns whether any is."""
        learnt = False
        for indices, taxa in merged.suspects:
            small = [tidy(merger.restrictor(at).induce(ints(taxa))[0])[0] for at in indices]
            if isinstance(answer := self._decide(small), NoFit):
                yield self._learn(small, indices, answer.suspects, self._drops.shrinking)
                learnt = True
            yield self._unreported()
        return learnt

    def _fits_by_the_engine(self, trees: list[Topology]) -> Steps[bool]:
        answer = self._decide(trees)
        if isinstance(answer, Fit):
            self.latest = self._best.offer(answer.supertree)
        else:
            fully = Shrinking(in_trees=True, in_taxa=True)
            yield self._learn(trees, range(len(trees)), answer.suspects, fully)
        yield self._unreported()
        return isinstance(answer, Fit)

    def _decide(self, trees: Sequence[Topology]) -> Decision:
        tally = Tally()
        try:
            return solve(trees, Method(self._drops.strict, max_rounds=self._rounds), tally)
        finally:
            work = reading(trees, passes=3 + tally.rounds)._replace(decisions=1)
            self._decided = self._decided.plus(work)

    def _unreported(self) -> Work:
        work, self._decided = self._decided, NO_WORK
        return work

    def _learn(
        self, trees: Sequence[Topology], indices: Sequence[int], suspects: Suspects, how: Shrinking
    ) -> Work:
        """Hand a conflict among some trees, which have these indices, to the drops."""
        if any(how):
            strict = self._drops.strict
            suspects, _ = shrink(trees, suspects, self._decide, strict, **how._asdict())
            checkpoint()
        keep = marks(suspects.taxa, max(suspects.taxa) + 1)
        return self._drops.learn({indices[at]: restrict(trees[at], keep) for at in suspects.trees})
