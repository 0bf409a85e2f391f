"""All calls to the solver HiGHS: covering programs whose variables lie between 0 and 1."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple


class Row(NamedTuple):
    """The `plus` variables less the `minus` ones are at least `low`."""

    low: int
    plus: Sequence[int]
    minus: Sequence[int] = ()


class Solution(NamedTuple):
    bound: int
    """No solution in whole numbers costs less."""
    values: list[float] | None
    solved: bool


class Program:
    """Costs are whole numbers. A variable that is not `free` is 0."""

    def __init__(self, costs: Sequence[int], free: Sequence[bool], rows: Iterable[Row]) -> None:
        import highspy

        self._api: Any = highspy
        self._highs = self._api.Highs()
        for option, value in (("output_flag", False), ("mip_rel_gap", 0.0)):
            self._highs.setOptionValue(option, value)
        self._costs, self._columns = costs, range(len(costs))
        self._highs.addVars(len(costs), [0] * len(costs), list(map(int, free)))
        self._highs.changeColsCost(len(costs), self._columns, costs)
        self.add(rows)

    def add(self, rows: Iterable[Row]) -> None:
        lows, starts, columns, signs = [], [], list[int](), list[int]()
        for low, plus, minus in rows:
            lows.append(low)
            starts.append(len(columns))
            columns += [*plus, *minus]
            signs += [1] * len(plus) + [-1] * len(minus)
        highs = [math.inf] * len(lows)
        self._highs.addRows(len(lows), lows, highs, len(columns), starts, columns, signs)

    def _run(self, seconds: float) -> Any:
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + max(0.0, seconds))
        self._highs.run()
        return self._highs.getModelStatus()

    def relax(self, seconds: float) -> Solution:
        """Solve with fractions allowed."""
        if self._run(seconds) != self._api.HighsModelStatus.kOptimal:
            return Solution(0, None, False)
        cost = self._highs.getInfo().objective_function_value
        return Solution(_rounded_up(cost), list(self._highs.getSolution().col_value), True)

    def solve(
        self, start: list[float], seconds: float, report: Callable[[int], None] | None
    ) -> Solution:
        """Solve in whole numbers, from a known solution. `report` hears of bounds on the way."""
        highs, count = self._highs, len(self._costs)
        highs.changeColsIntegrality(count, self._columns, [1] * count)
        highs.setSolution(count, self._columns, start)
        if report is not None:
            highs.cbMipInterrupt.subscribe(lambda e: report(_rounded_up(e.data_out.mip_dual_bound)))
        status, solution = self._run(seconds), highs.getSolution()
        values = [float(round(own)) for own in solution.col_value] if solution.value_valid else None
        if status == self._api.HighsModelStatus.kOptimal and values is not None:
            cost = sum(own for own, value in zip(self._costs, values, strict=True) if value)
            return Solution(cost, values, True)
        stopped = status == self._api.HighsModelStatus.kTimeLimit
        return Solution(
            _rounded_up(highs.getInfo().mip_dual_bound) if stopped else 0, values, False
        )


def _rounded_up(bound: float) -> int:
    """The margin is for the solver's own rounding."""
    return max(0, math.ceil(bound - 1e-3 - 1e-7 * bound)) if math.isfinite(bound) else 0
