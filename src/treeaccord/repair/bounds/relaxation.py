"""The linear program of a hitting-set problem, in which any fraction of an item may be kept."""

from array import array

from ...limits import paced
from .._bits import add_to_members, bits_of, members
from ..work import Search, Work
from .cuts import broken_cuts
from .highs import Program
from .odd_cuts import odd_cuts
from .problem import Cut, Problem, priced_bound, surplus

_MARGIN = 1e-6
_LOOPS = 4
"""How often one round goes through the items and the priced cuts."""
_ROUNDS_BEFORE_ODD_CUTS = 2
"""Until then, most fractions come of cliques that are still missing."""
_ROUNDS_COMPARED = 3
_LEAST_PROGRESS = 0.1
_QUICK_TO_BRANCH = 2000
"""In items. A larger problem goes on with cuts for less progress, as branching costs it more."""


class Relaxation:
    """The program and its cuts. `bound` is for the solutions that drop what is `ruled_out`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem._replace(crossing=list(problem.crossing), cuts=[])
        self._weights = list(problem.weights)
        """Zero for the items that are ruled out."""
        self._open = dict.fromkeys(range(len(self._weights)))
        self._program = Program(problem.weights)
        self._conflicts = problem.as_conflicts()
        self._kept: list[float] = []
        self._bounds: list[float] = []
        self.bound, self.ruled_out = 0.0, 0
        self._add(problem.cuts)

    def _add(self, cuts: list[Cut]) -> None:
        self._program.add((items, most) for items, most, _ in cuts)
        self._problem.cuts.extend(cuts)

    def solve(self) -> Search:
        """Solve the program with the cuts so far, and work out the bound from its prices."""
        while (solution := self._program.step()) is None:
            yield self._program.work
        self._kept, cuts = solution.values, self._problem.cuts
        for at, price in enumerate(solution.prices):
            if cuts[at].price != price:
                cuts[at] = Cut(cuts[at].items, cuts[at].most, price)
        spent = sum(self._problem.weights) - sum(self._weights)
        self.bound = spent + priced_bound(self._weights, cuts)
        self._bounds.append(self.bound)
        # The caller goes on to round this solution, rule items out and look for cuts.
        items = len(self._weights) + sum(len(cut.items) for cut in cuts if cut.price)
        yield self._program.work.plus(
            Work(items=_LOOPS * items, clashes=len(self._problem.clashes))
        )

    def rounded(self) -> list[int]:
        """The items to drop, for a solution in whole numbers that is near the fractional one."""
        order = sorted(self._open, key=lambda item: -round(self._kept[item], 4))
        return members(self.ruled_out) + sorted(self._conflicts.hitting_set(order))

    def rule_out(self, limit: int) -> bool:
        """Drop each item that no solution below `limit` keeps. True if any was kept in part.

        Keeping an item drops all that it crosses. That adds to the bound their surplus, and the
        price of each cut that has no other items.
        """
        crossing, left = self._problem.crossing, surplus(self._weights, self._problem.cuts)
        rise = array("d", [max(0.0, -own) for own in left])
        for item in paced(self._open):
            if left[item] > _MARGIN:
                add_to_members(rise, crossing[item], left[item])
        for items, most, price in paced(self._problem.cuts):
            if price > _MARGIN and (live := [item for item in items if item in self._open]):
                across = crossing[live[0]]
                for item in live:
                    across &= crossing[item]
                add_to_members(rise, across, price * most)
        room = (limit - 1 - self.bound) * (1 + _MARGIN) + _MARGIN
        gone = [item for item in self._open if rise[item] > room]
        if not gone:
            return False
        changed = any(self._kept[item] > _MARGIN for item in gone)
        self._program.set_to_zero(gone)
        self.ruled_out |= bits_of(gone)
        for item in gone:
            del self._open[item]
            self._kept[item] = self._weights[item] = crossing[item] = 0
        rest = bits_of(self._open)
        for item in paced(self._open):
            crossing[item] &= rest
        return changed

    def add_cuts(self) -> bool:
        cuts = broken_cuts(self._problem, self._kept)
        if not cuts or len(self._bounds) > _ROUNDS_BEFORE_ODD_CUTS:
            cuts += odd_cuts(self._problem.cuts, self._kept)
        self._add(cuts)
        return bool(cuts)

    def _conflicting(self) -> int:
        items = bits_of(item for item in self._open if self._problem.crossing[item])
        rest = bits_of(self._open)
        for clash in paced(self._problem.clashes):
            if all(group & rest for group in clash):
                items |= sum(clash)
        return items & rest

    def in_conflict(self) -> int:
        return self._conflicting().bit_count()

    def has_stalled(self, limit: int) -> bool:
        """Did the last few rounds of cuts close too little of the gap?"""
        if len(self._bounds) <= _ROUNDS_COMPARED:
            return False
        least = _LEAST_PROGRESS * min(1, _QUICK_TO_BRANCH / len(self._weights))
        return self.bound - self._bounds[-1 - _ROUNDS_COMPARED] < least * (limit - self.bound)

    def most_undecided(self) -> int:
        weights, kept = self._weights, self._kept
        return max(
            members(self._conflicting()), key=lambda at: weights[at] * kept[at] * (1 - kept[at])
        )

    def problem(self) -> Problem:
        """With just the cuts that the present solution reaches or breaks."""
        kept = self._kept.__getitem__
        cuts = [
            cut
            for cut in paced(self._problem.cuts)
            if cut.price or sum(map(kept, cut.items)) > cut.most - _MARGIN
        ]
        return self._problem._replace(cuts=cuts)
