"""All calls to the solver HiGHS, which solves linear programs."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from threading import Thread
from typing import Any, NamedTuple

from ...limits import checkpoint, seconds_left
from ..work import NO_WORK, Work

_PIVOTS = 1500
"""Between two pauses. A count and not a time, so that the solver's path is repeatable."""
_COST_BITS = 20
"""HiGHS can fail on costs far above a million, so larger ones are scaled down to this many bits."""


class Solution(NamedTuple):
    """A value for each variable, and a price for each row."""

    values: list[float]
    prices: list[float]
    """For each row, what one more unit of room in it would gain."""


class Program:
    """Maximises a weighted sum of variables between 0 and 1. A row caps the sum of some of them."""

    def __init__(self, weights: Sequence[int]) -> None:
        import highspy

        api: Any = highspy
        self._failed = api.HighsStatus.kError
        self._status, self._highs = api.HighsModelStatus, api.Highs()
        options = {
            "output_flag": False,
            "presolve": "off",
            "simplex_iteration_limit": _PIVOTS,
            "threads": 1,
        }
        for option, value in options.items():
            self._highs.setOptionValue(option, value)
        count = len(weights)
        self._scale = 1 << max(0, max(weights, default=0).bit_length() - _COST_BITS)
        self._entries = count
        self.work = NO_WORK
        """That of the last step."""
        self._highs.addVars(count, [0] * count, [1] * count)
        self._highs.changeColsCost(count, range(count), [-own / self._scale for own in weights])

    def add(self, rows: Iterable[tuple[Sequence[int], int]]) -> None:
        """A variable counts as often as a row lists it."""
        caps, starts, columns, factors = [], [], list[int](), list[int]()
        for variables, cap in rows:
            caps.append(cap)
            starts.append(len(columns))
            counts = Counter(variables)
            columns += counts
            factors += counts.values()
        self._entries += len(columns)
        lows = [-math.inf] * len(caps)
        self._highs.addRows(len(caps), lows, caps, len(columns), starts, columns, factors)

    def set_to_zero(self, variables: Sequence[int]) -> None:
        zeros = [0] * len(variables)
        self._highs.changeColsBounds(len(variables), variables, zeros, zeros)

    def _run(self) -> None:
        if self._highs.run() == self._failed:
            # A build of HiGHS with one pool for the whole process refuses any other size.
            self._highs.setOptionValue("threads", 0)
            self._highs.run()

    def step(self) -> Solution | None:
        """Go on solving; None if it is not done yet."""
        checkpoint()
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + max(0, seconds_left()))
        _on_own_thread(self._run)
        pivots = max(0, self._highs.getInfo().simplex_iteration_count)
        self.work = Work(pivots=pivots, pivot_entries=pivots * self._entries)
        status, solution = self._highs.getModelStatus(), self._highs.getSolution()
        if status in (self._status.kIterationLimit, self._status.kTimeLimit):
            return None
        # A poor solution only weakens the bound, which is worked out again from the prices. So if
        # HiGHS fails, one that says nothing will do: the heuristics and the branching go on.
        values, duals = solution.col_value, solution.row_dual
        is_valid = solution.value_valid and solution.dual_valid
        if not is_valid or not math.isfinite(sum(values) + sum(duals)):
            return Solution([0.5] * self._highs.getNumCol(), [0.0] * self._highs.getNumRow())
        return Solution(values, [max(0.0, -dual) * self._scale for dual in duals])


def _on_own_thread(work: Callable[[], None]) -> None:
    """Keep HiGHS off the caller's thread.

    It ties a pool of workers to each thread that calls it, and never resizes one. The pool does not
    survive a fork. So we neither use the caller's, nor leave one behind.
    """
    errors: list[Exception] = []

    def guarded() -> None:
        try:
            work()
        except Exception as error:
            errors.append(error)

    thread = Thread(target=guarded)
    try:
        thread.start()
    except RuntimeError:
        # The system allows no more threads.
        guarded()
    else:
        thread.join()
    if errors:
        raise errors[0]
