"""Runs of the dynamic program on one set of trees, each within a budget."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..engine import Decision, Fit, NoFit, Suspects, Tally
from ..trees.topology import Topology, from_parents, ints, renumber
from ._arms import Arms
from .adaptive import Strategy, adaptively
from .elimination import Order
from .graph import glue
from .tables import Steps, Table

MAX_WIDTH = 255
_NARROW = 63


class Budget(NamedTuple):
    states: int
    """In one table."""
    work: int


class Runs:
    """The trees have four or more taxa each. A run that outgrows its budget raises `Outgrown`."""

    def __init__(self, trees: Sequence[Topology], strict: bool, look_ahead: bool, tally: Tally):
        shapes, self._original = renumber(trees)
        self.trees, self.taxa = trees, len(self._original)
        self.strict, self._look_ahead, self._tally = strict, look_ahead, tally
        self.graph, self._arms = glue(shapes, self.taxa), Arms(shapes, self.taxa, strict)
        self.all_conflict = NoFit(Suspects(list(range(len(trees))), sorted(self._original)))
        self.work = 0

    def on(self, trees: Sequence[Topology]) -> "Runs":
        return Runs(trees, self.strict, self._look_ahead, self._tally)

    def in_order(self, order: Order, budget: Budget) -> Decision:
        self._tally.width = max(self._tally.width or 0, order.width)
        return self._run(
            lambda steps: steps.follow(order.vertices, budget.states), order.width, budget
        )

    def adaptively(self, strategy: Strategy, budget: Budget) -> Decision:
        def run(steps: Steps) -> list[Table]:
            finished = adaptively(steps, self.graph, self.taxa, strategy, budget.states)
            self._tally.width = max(self._tally.width or 0, steps.width)
            return finished

        return self._run(run, 2 * len(self.trees) + 4, budget)

    def _run(self, run: Callable[[Steps], list[Table]], width: int, budget: Budget) -> Decision:
        if width <= _NARROW:
            from ._narrow import Program
        else:
            from ._wide import Program
        steps = Program(self._arms, self._look_ahead, budget.work)
        try:
            finished = run(steps)
        finally:
            self.work += steps.work
            self._tally.largest_table = max(self._tally.largest_table or 0, steps.largest_table)
        if not finished[0].size:
            return self.all_conflict
        parents = steps.supertree(finished)
        return Fit(from_parents(parents, self._original + ints([-1]) * (len(parents) - self.taxa)))
