"""What to try when a table grows too large. The paper has none of this.

`python -m benchmarks retries` switches off each in turn, and shows the inputs that need it.
"""

from contextlib import suppress
from random import Random

from ...engine import Decision
from ..program.runs import Budget, Runs
from ..program.tables import Outgrown
from .adaptive import CHEAPEST_FIRST, LIKELIEST_FIRST, adaptively
from .samples import conflict_in_a_sample

_STRATEGIES = LIKELIEST_FIRST, CHEAPEST_FIRST
_EFFORTS = 1, 2, 4, 8, 16
"""In each round, the work of a strategy and the number of samples are multiplied by this."""
_FIRST_WORK, _WORK_PER_EDGE, _SAMPLES = 1_000_000, 100, 6


def retry(runs: Runs, limits: Budget) -> Decision | None:
    """Adaptive runs with growing budgets: on all the trees, and on samples that may conflict."""
    rng, work = Random(0), _FIRST_WORK + _WORK_PER_EDGE * len(runs.graph.tails)

    def budget(wanted: int) -> Budget:
        return Budget(limits.states, min(wanted, limits.work - runs.work))

    for effort in _EFFORTS:
        for strategy in _STRATEGIES:
            if runs.work >= limits.work:
                return None
            with suppress(Outgrown):
                return adaptively(runs, strategy, budget(effort * work))
        for _ in range(effort * _SAMPLES):
            if runs.work >= limits.work:
                return None
            if conflict := conflict_in_a_sample(runs, budget(work // 2), rng):
                return conflict
    return None
