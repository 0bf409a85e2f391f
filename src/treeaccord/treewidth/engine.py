"""The treewidth engine: bound the width, decompose, and run the dynamic program.

The width bounds the tables, but where trees overlap little they can be huge at a small width, and
much depends on the order of the steps. So other orders get a turn before the full budget is spent.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from random import Random

from ..engine import Decision, NoFit, Tally
from ..errors import LimitError
from ..limits import checkpoint, without_cycle_collection
from ..trees.topology import Topology
from .adaptive import BALANCED, CHEAPEST_FIRST, LIKELIEST_FIRST
from .elimination import approximate_order, heuristic_order, lower_bound, measured
from .graph import Graph
from .runs import MAX_WIDTH, Budget, Runs
from .samples import conflict_in_a_sample
from .tables import Outgrown

MAX_STATES = 500_000
"""In one table, unless the caller says otherwise."""

_ENDLESS = 2**62
_FIRST_STATES = 20_000
_LARGE = 100_000
"""In vertices. From here on, a second order and a lower bound cost more than the program."""
_STRATEGIES, _EFFORTS = (LIKELIEST_FIRST, CHEAPEST_FIRST, BALANCED), (1, 2, 4, 8, 16)
_FIRST_WORK, _WORK_PER_EDGE, _SAMPLES = 1_000_000, 100, 6


@without_cycle_collection()
def decide(
    trees: Sequence[Topology],
    strict: bool,
    tally: Tally,
    *,
    max_states: int | None = None,
    max_work: int | None = None,
    look_ahead: bool = True,
    order_of: Callable[[Graph], Iterable[int]] | None = None,
) -> Decision:
    """Decide trees of four or more taxa each. `max_work` is about the states that it may handle.

    With `order_of`, the program runs on that elimination order whatever the treewidth.
    """
    checkpoint("decomposing the display graph")
    runs, k = Runs(trees, strict, look_ahead, tally), len(trees)
    graph, budget = runs.graph, Budget(max_states or MAX_STATES, max_work or _ENDLESS)
    if order_of and (order := measured(graph, order_of(graph))):
        return runs.in_order(order, budget)

    def too_wide() -> NoFit:
        tally.proof = (
            f"the display graph of {k} trees has treewidth above {k}, "
            "which that of compatible trees cannot (Bryant and Lagergren 2006)"
        )
        return runs.all_conflict

    is_large = graph.size > _LARGE
    if not is_large and lower_bound(graph, k + 1) > k:
        return too_wide()
    order = heuristic_order(graph, runs.taxa, min(5 * k + 4, MAX_WIDTH), is_large * (2 * k + 4))
    if order:
        with suppress(Outgrown):
            return runs.in_order(order, budget._replace(states=min(budget.states, _FIRST_STATES)))
    if is_large and lower_bound(graph, k + 1) > k:
        return too_wide()
    if (order or k <= MAX_WIDTH) and (found := _by_other_orders(runs, budget)):
        return found
    if max_work and runs.work >= max_work:
        raise Outgrown("the dynamic program's budget was used up")
    if not order and (5 * k + 4 > MAX_WIDTH or max_work):
        raise LimitError(
            f"no decomposition within a width of {min(5 * k + 4, MAX_WIDTH)} was found"
        )
    order = order or approximate_order(graph, k)
    return runs.in_order(order, budget) if order else too_wide()


def _by_other_orders(runs: Runs, limits: Budget) -> Decision | None:
    """Adaptive runs with growing budgets: on all the trees, and on samples that may conflict."""
    rng, work = Random(0), _FIRST_WORK + _WORK_PER_EDGE * len(runs.graph.tails)

    def budgets(count: int, each: int) -> Iterator[Budget]:
        for _ in range(count):
            if runs.work < limits.work:
                yield Budget(limits.states, min(each, limits.work - runs.work))

    for effort in _EFFORTS:
        for strategy, budget in zip(_STRATEGIES, budgets(3, effort * work), strict=False):
            with suppress(Outgrown):
                return runs.adaptively(strategy, budget)
        for budget in budgets(effort * _SAMPLES, work // 2):
            if conflict := conflict_in_a_sample(runs, budget, rng):
                return conflict
    return None
