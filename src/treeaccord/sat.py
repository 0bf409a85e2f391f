"""All calls to the SAT solver, CaDiCaL.

python-sat also bundles Lingeling, whose licence bars commercial use. Nothing here calls it.
"""

from collections.abc import Iterable, Sequence
from time import monotonic

from .errors import LimitError
from .limits import checkpoint, paced, seconds_left

_SLICE_SECONDS = 0.25
_SLICE_CONFLICTS, _FEWEST_CONFLICTS = 2000, 50


class Solver:
    """An incremental solver that respects deadlines and Ctrl-C. Variables count from 1."""

    def __init__(self) -> None:
        from pysat.solvers import Cadical195

        self._solver = Cadical195()
        self._solver.configure({"quiet": 1})
        self._variables = 0

    def new_variable(self) -> int:
        self._variables += 1
        return self._variables

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def add_all(self, clauses: Iterable[Sequence[int]]) -> None:
        add = self._solver.add_clause
        for clause in paced(clauses):
            add(clause)

    def prefer(self, literals: Sequence[int]) -> None:
        """Try these values first."""
        self._solver.set_phases(literals)

    def attempt(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """Is there a model? None if that is still open after so many conflicts."""
        import pysolvers

        checkpoint()
        self._solver.conf_budget(conflicts)
        # What `solve_limited` does, but as if off the main thread. On it, python-sat installs a
        # Ctrl-C handler that jumps out of C++, which can abort the process.
        solver = self._solver
        status = pysolvers.cadical195_solve_lim(solver.cadical, assumptions, 0)
        answer = None if status == 0 else bool(status > 0)
        solver.status, solver.prev_assumps = answer, assumptions
        return answer

    def solve(self, assumptions: Sequence[int] = (), *, max_conflicts: int | None = None) -> bool:
        """Is there a model? Raises :class:`LimitError` after `max_conflicts` conflicts."""
        # CaDiCaL heeds neither the clock nor Ctrl-C, so it runs in slices. Their length steers the
        # search, and so depends on the clock only when the deadline is about to end it anyway.
        spent, conflicts = 0, _SLICE_CONFLICTS
        while max_conflicts is None or spent < max_conflicts:
            started = monotonic()
            if (answer := self.attempt(assumptions, conflicts)) is not None:
                return answer
            spent += conflicts
            if monotonic() - started > max(_SLICE_SECONDS, seconds_left()):
                conflicts = max(_FEWEST_CONFLICTS, conflicts // 4)
        raise LimitError("the SAT solver's budget was used up")

    @property
    def conflicts(self) -> int:
        """How many it has met so far."""
        return int(self._solver.accum_stats()["conflicts"])

    def model(self) -> list[int]:
        """After a yes: the true literal of each variable, in order."""
        return self._solver.get_model() or []

    def core(self) -> set[int]:
        """After a no: assumptions that suffice for it."""
        return set(self._solver.get_core() or ())
