"""Checks whether the trees fit once some items are dropped, and learns conflicts where not."""

from collections.abc import Sequence
from random import Random

from ..check.shrink import shrink
from ..check.solve import Method, solve
from ..engine import Decision, Fit, NoFit, Suspects
from ..errors import LimitError
from ..limits import checkpoint
from ..trees.topology import Topology, ints, marks, restrict, tidy
from .best import BestSoFar
from .drops.base import Drops
from .heuristics.merge import Merger
from .scheduler import Steps

_FIRST_ROUNDS = 400
"""The rooting search's budget for one check. It doubles whenever it is used up."""


class FitChecker:
    def __init__(self, drops: Drops, best: BestSoFar, guide: Topology, rng: Random) -> None:
        """`guide` is a supertree that displays most of the branches."""
        self._drops, self._best, self._guide, self._rng = drops, best, guide, rng
        self._rounds = _FIRST_ROUNDS
        self.latest = best.repair
        """The last repair that it came across."""

    def fits(self, dropped: set[int]) -> Steps[bool]:
        """Any repair that it comes across goes to `best`.

        After a no there is a new conflict, unless the engine's budget ran out.
        """
        drops, best = self._drops, self._best
        trees, weights = drops.remaining(dropped)
        work = sum(30 + tree.size / 2 for tree in trees)
        if drops.learn_in_bulk(trees, self._guide, self._rng):
            yield 2 * work
            return False
        merger = Merger(trees, weights, self._rng)
        merged = merger.guided(
            best.repair.supertree if drops.any_supertree_repairs else self._guide
        )
        fit = merged.displays_all and (not drops.strict or all(map(Topology.is_binary, trees)))
        if fit or drops.any_supertree_repairs:
            self.latest = best.offer(merged.supertree)
        yield work + merger.work
        if fit:
            return True
        try:
            learnt = False
            for indices, taxa in merged.suspects:
                small = [tidy(merger.restrictor(at).induce(ints(taxa))[0])[0] for at in indices]
                if isinstance(answer := self._decide(small), NoFit):
                    self._learn(small, indices, answer.suspects, *drops.shrinks)
                    learnt = True
                yield 2000
            if learnt:
                return False
            if isinstance(answer := self._decide(trees), Fit):
                self.latest = best.offer(answer.supertree)
            else:
                self._learn(trees, range(len(trees)), answer.suspects, True, True)
            yield 5 * work
            return isinstance(answer, Fit)
        except LimitError:
            checkpoint()
            self._rounds *= 2
        return False

    def _decide(self, trees: Sequence[Topology]) -> Decision:
        return solve(trees, Method(self._drops.strict, max_rounds=self._rounds))

    def _learn(
        self,
        trees: Sequence[Topology],
        indices: Sequence[int],
        suspects: Suspects,
        in_trees: bool,
        in_taxa: bool,
    ) -> None:
        if in_trees or in_taxa:
            strict = self._drops.strict
            suspects, _ = shrink(
                trees, suspects, self._decide, strict, in_trees=in_trees, in_taxa=in_taxa
            )
            checkpoint()
        keep = marks(suspects.taxa, max(suspects.taxa) + 1)
        self._drops.learn({indices[at]: restrict(trees[at], keep) for at in suspects.trees})
