"""The hitting-set problem: the cheapest set of items that resolves every known conflict.

A row for each conflict would swamp the solver. Rows are added only once a solution breaks them:
first those of the relaxation, which is quick and usually close, and then those of whole solutions.
"""

import math
from collections.abc import Callable, Sequence
from time import monotonic
from typing import NamedTuple

from ..conflicts import Clash, Group
from .cliques import TOLERANCE, overfull_cliques
from .highs import Program, Row

_FEW_ITEMS = 20_000
"""Up to this many in all the clashes together, it is quicker to give the solver them all."""
_CUTS_AT_ONCE = 1500


class Progress(NamedTuple):
    bound: int
    """No solution costs less."""
    dropped: list[int] | None = None
    """In the last reply to a request: a solution, or an approach to one."""
    solved: bool = False


class HittingSet:
    """A variable is 1 if its item is dropped."""

    def __init__(self, weights: Sequence[int], protected: frozenset[int], crossing: Sequence[int]):
        self._unit = math.gcd(*weights) or 1
        self._costs = [weight // self._unit for weight in weights]
        self._protected, self._crossing = protected, crossing
        self._clashes: list[Clash] = []
        self._rows: list[Row] = []
        self._spelt_out: dict[Clash, None] = {}
        """The clashes that get a variable for each of their groups."""
        self._relaxation: Program | None = None

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_relaxation": None}

    def solve(
        self,
        clashes: list[Clash],
        start: set[int],
        seconds: float,
        report: Callable[[int], None] | None = None,
    ) -> Progress:
        """`clashes` are new, and `start` is a solution. `report` hears of better bounds."""
        self._clashes += clashes
        deadline, best = monotonic() + seconds, 0

        def improve(bound: int) -> None:
            nonlocal best
            if bound * self._unit > best:
                best = bound * self._unit
                if report is not None:
                    report(best)

        values, solved = self._relax(deadline, improve)
        target = sum(self._costs[item] for item in start) * self._unit
        if sum(len(group) for clash in self._clashes for group in clash) <= _FEW_ITEMS:
            self._spelt_out.update(dict.fromkeys(clashes))
        while solved and best < target:
            program, first = self._whole_program(start)
            bound, found, solved = program.solve(first, deadline - monotonic(), report and improve)
            improve(bound)
            values = found or values
            broken = self._broken_clashes(values)
            self._spelt_out.update(dict.fromkeys(broken))
            if not self._add_rows(self._clique_rows(values)) and not broken:
                break
        dropped = [item for item in range(len(self._costs)) if values[item] > 0.5]
        return Progress(best, dropped, solved)

    def _relax(self, deadline: float, improve: Callable[[int], None]) -> tuple[list[float], bool]:
        if self._relaxation is None:
            free = [item not in self._protected for item in range(len(self._costs))]
            self._relaxation = Program(self._costs, free, self._rows)
        values = [0.0] * len(self._costs)
        while True:
            bound, found, _ = self._relaxation.relax(deadline - monotonic())
            if found is None:
                return values, False
            improve(bound)
            values = found
            # The least dropped item of each group makes the tightest row that a clash has.
            cuts = {
                tuple(sorted(min(group, key=values.__getitem__) for group in clash)): None
                for clash in self._broken_clashes(values)
            }
            if not self._add_rows([*self._clique_rows(values), *(Row(1, cut) for cut in cuts)]):
                return values, True
            if monotonic() > deadline:
                return values, False

    def _add_rows(self, rows: list[Row]) -> bool:
        assert self._relaxation is not None
        self._rows += rows
        self._relaxation.add(rows)
        return bool(rows)

    def _clique_rows(self, values: list[float]) -> list[Row]:
        cliques = overfull_cliques(self._crossing, [1 - value for value in values])
        return [Row(len(clique) - 1, clique) for clique in cliques]

    def _broken_clashes(self, values: list[float]) -> list[Clash]:
        value = values.__getitem__
        hit = {clash: sum([min(map(value, group)) for group in clash]) for clash in self._clashes}
        broken = [clash for clash, amount in hit.items() if amount < 1 - TOLERANCE]
        return sorted(broken, key=hit.__getitem__)[:_CUTS_AT_ONCE]

    def _whole_program(self, start: set[int]) -> tuple[Program, list[float]]:
        """A group's variable is 1 only if all its items' are. Also gives the values of `start`."""
        column: dict[Group, int] = {(item,): item for item in range(len(self._costs))}
        rows = list(self._rows)
        for clash in self._spelt_out:
            for group in clash:
                if group not in column:
                    column[group] = len(column)
                    rows += [Row(0, [item], [column[group]]) for item in group]
            rows.append(Row(1, [column[group] for group in clash]))
        costs = self._costs + [0] * (len(column) - len(self._costs))
        program = Program(costs, [self._protected.isdisjoint(group) for group in column], rows)
        return program, [float(start.issuperset(group)) for group in column]
