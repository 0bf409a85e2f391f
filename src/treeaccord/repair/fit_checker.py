"""Checks whether the trees fit once some items are dropped, and learns conflicts where not."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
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
from .work import NO_WORK, Steps, Work, reading

_FIRST_ROUNDS = 50
"""The rooting search's budget for one check. It doubles whenever it is used up."""
_NEIGHBOURS, _NODES_OF_A_NEIGHBOURHOOD = 10, 3000
_FULLY = Shrinking(in_trees=True, in_taxa=True)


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
        guide = best.repair.supertree if drops.any_supertree_repairs else self._guide
        merged = merger.guided(guide)
        fit = merged.displays_all and (not drops.strict or all(map(Topology.is_binary, trees)))
        if fit or drops.any_supertree_repairs:
            self.latest = best.offer(merged.supertree)
        yield merged.work
        if fit:
            return True
        try:
            if (yield from self._learn_from(merger, merged, trees)):
                return False
            answer = yield from self._examine(trees, range(len(trees)), _FULLY)
            if isinstance(answer, Fit):
                self.latest = best.offer(answer.supertree)
            return isinstance(answer, Fit)
        except LimitError:
            checkpoint()
            self._rounds *= 2
        yield self._unreported()
        return False

    def _learn_from(self, merger: Merger, merged: Merged, trees: list[Topology]) -> Steps[bool]:
        """Learn those of a merger's suspicions that are true. Returns whether any is."""
        learnt, widened = False, set[tuple[int, ...]]()
        for indices, taxa in merged.suspects:
            small = [tidy(merger.restrictor(at).induce(ints(taxa))[0])[0] for at in indices]
            with suppress(LimitError):
                answer = yield from self._examine(small, indices, self._drops.shrinking)
                if isinstance(answer, Fit) and tuple(indices) not in widened:
                    widened.add(tuple(indices))
                    if near := self._neighbourhood(trees, Suspects(indices, taxa)):
                        answer = yield from self._examine([trees[at] for at in near], near, _FULLY)
                learnt |= isinstance(answer, NoFit)
            checkpoint()
        return learnt

    def _neighbourhood(self, trees: list[Topology], suspects: Suspects) -> list[int]:
        """Trees that may bar the other roots by which the suspects fit; none if they are large."""
        if sum(trees[at].size for at in suspects.trees) > _NODES_OF_A_NEIGHBOURHOOD:
            return []
        shared = Counter(at for taxon in suspects.taxa for at in sorted(self._drops.holders[taxon]))
        others = [at for at, _ in shared.most_common() if at not in suspects.trees]
        near, room = [], _NODES_OF_A_NEIGHBOURHOOD
        for at in suspects.trees + [at for at in others if trees[at].split_count()][:_NEIGHBOURS]:
            if trees[at].size <= room:
                near.append(at)
                room -= trees[at].size
        return near

    def _examine(
        self, trees: list[Topology], indices: Sequence[int], how: Shrinking
    ) -> Steps[Decision]:
        """Decide some trees, which have these indices. Any conflict goes to the drops."""
        answer, learning = self._decide(trees), NO_WORK
        if isinstance(answer, NoFit):
            suspects, strict = answer.suspects, self._drops.strict
            if any(how):
                suspects, _ = shrink(trees, suspects, self._decide, strict, **how._asdict())
                checkpoint()
            keep = marks(suspects.taxa, max(suspects.taxa) + 1)
            conflict = {indices[at]: restrict(trees[at], keep) for at in suspects.trees}
            learning = self._drops.learn(conflict)
        yield learning.plus(self._unreported())
        return answer

    def _decide(self, trees: Sequence[Topology]) -> Decision:
        tally = Tally()
        try:
            return solve(trees, Method(self._drops.strict, max_rounds=self._rounds), tally)
        finally:
            work = reading(trees, passes=3 + tally.rounds)._replace(
                decisions=1, clauses=tally.clauses
            )
            self._decided = self._decided.plus(work)

    def _unreported(self) -> Work:
        work, self._decided = self._decided, NO_WORK
        return work
