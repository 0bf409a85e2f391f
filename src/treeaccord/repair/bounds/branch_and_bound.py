"""Solves one hitting-set problem by branch and bound.

The bound is a linear program, to which cuts are added as its solutions break them. Its prices also
show which items no better solution can keep. Dropping those leaves many others in no conflict, or
in the same conflicts, or in parts that can be solved apart. A problem of thousands of items mostly
melts away like this, with little or no branching.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..work import Steps, Work
from .cuts import greedily_priced
from .problem import Cut, Problem, priced_bound, simplified
from .relaxation import Relaxation

_SHRUNK = 0.6
"""The problem is made anew once no more than this share of its items are in conflict."""
_NEAR_ENOUGH = 0.15
"""Without branchings, a solution will do that is above the bound by this part of the whole gap.

It is only tried out. While that turns up new conflicts, a better one would be work in vain.
"""
_DEEPEST = 150
"""Each level takes a few frames of Python's stack."""
_LOOPS = 12
"""How often simplifying a problem and pricing its parts goes through the items."""


class Outcome(NamedTuple):
    """A bound, and the best solution that was found."""

    lower: int
    """No solution costs less. It is at most `cost`."""
    cost: int
    """That of `dropped`; or else the limit that was given."""
    dropped: list[int] | None = None
    """A solution below the limit, by the items' numbers in `Conflicts`."""


Report = Callable[[int], None]
"""Hears of lower bounds on the way."""


class BranchAndBound:
    """One search, with a budget of branchings."""

    def __init__(self, branchings: int) -> None:
        """Once it has branched so often, it settles for what the linear programs give."""
        self._branchings, self._depth = branchings, 0
        self._tolerance = 0 if branchings else _NEAR_ENOUGH
        self.lasting_cuts: list[Cut] = []
        """Those that hold with no item ruled out, by the items' numbers in `Conflicts`."""

    def solve_given(
        self, problem: Problem, keep: int, drop: int, limit: int, report: Report
    ) -> Steps[Outcome]:
        """The cheapest solution that keeps and drops these items, if it costs less than `limit`."""
        simple = simplified(problem, keep, drop)
        cut_items = sum(len(cut.items) for cut in problem.cuts)
        yield Work(items=_LOOPS * len(problem.weights) + cut_items, clashes=len(problem.clashes))
        if simple is None:
            return Outcome(limit, limit)
        cost, parts = simple.cost, simple.parts
        dropped: list[int] | None = simple.dropped
        for part in parts:
            if not any(cut.price for cut in part.cuts):
                part.cuts.extend(greedily_priced(part))
        bounds = [max(0, math.ceil(priced_bound(part.weights, part.cuts))) for part in parts]
        lower = cost + sum(bounds)
        for part, bound in zip(parts, bounds, strict=True):
            if lower >= limit:
                break
            others = lower - bound
            report(lower)
            found = yield from self._solve(part, limit - others, _shifted(report, others))
            lower = others + max(bound, found.lower)
            cost += found.cost
            dropped = None if dropped is None or found.dropped is None else dropped + found.dropped
        if lower >= limit or cost >= limit or dropped is None:
            return Outcome(min(lower, limit), limit)
        return Outcome(lower, cost, dropped)

    def _solve(self, problem: Problem, limit: int, report: Report) -> Steps[Outcome]:
        """Solve a connected problem: add cuts until it is closed, has shrunk, or must branch."""
        self._depth += 1
        relaxed, best = Relaxation(problem), Outcome(0, limit)
        while True:
            yield from relaxed.solve()
            rounded = relaxed.rounded()
            if (cost := problem.cost(rounded)) < best.cost:
                best = Outcome(0, cost, problem.originals(rounded))
            best = best._replace(lower=min(best.cost, math.ceil(relaxed.bound)))
            report(best.lower)
            if best.cost - best.lower <= self._tolerance * (limit - best.lower):
                break
            changed = relaxed.rule_out(best.cost) | relaxed.add_cuts()
            if relaxed.in_conflict() <= _SHRUNK * len(problem.weights):
                smaller, drop = relaxed.problem(), relaxed.ruled_out
                found = yield from self.solve_given(smaller, 0, drop, best.cost, report)
                best = _better(best, found)._replace(lower=max(best.lower, found.lower))
                break
            if not changed or relaxed.has_stalled(best.cost):
                best = yield from self._branch(relaxed, best)
                break
        if self._depth == 1:
            self.lasting_cuts += [
                cut._replace(items=tuple(problem.stands_for[item][0] for item in cut.items))
                for cut in relaxed.problem().cuts
            ]
        self._depth -= 1
        return best._replace(lower=min(best.lower, best.cost))

    def _branch(self, relaxed: Relaxation, best: Outcome) -> Steps[Outcome]:
        if self._branchings <= 0 or self._depth > _DEEPEST:
            return best
        self._branchings -= 1
        problem, item, lower = relaxed.problem(), 1 << relaxed.most_undecided(), best.cost
        for keep, drop in ((item, relaxed.ruled_out), (0, relaxed.ruled_out | item)):
            found = yield from self.solve_given(problem, keep, drop, best.cost, lambda _: None)
            best, lower = _better(best, found), min(lower, found.lower)
        return best._replace(lower=max(best.lower, lower))


def _shifted(report: Report, amount: int) -> Report:
    return lambda bound: report(bound + amount)


def _better(best: Outcome, found: Outcome) -> Outcome:
    return best if found.dropped is None else found._replace(lower=best.lower)
