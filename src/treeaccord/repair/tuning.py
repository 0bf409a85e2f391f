"""All of repair's tuning: what work costs, and how much of it each method gets.

Nothing here can make an answer wrong. All amounts are in microseconds of the benchmark's machine,
but they are worked out from counts and not read from a clock, so that a run can be repeated.
"""

import math
from operator import mul
from typing import NamedTuple

from .work import NO_WORK, Work

PRICES = Work(
    trees=4.1,
    nodes=0.08,
    items=1.8,
    clashes=1.9,
    moves=0.89,
    scored_nodes=0.026,
    crossed_nodes=0.025,
    stuck_clusters=3,
    stuck_leaves=0.21,
    joined_leaves=0.0073,
    decisions=92,
    clauses=220,
    pivots=14,
    pivot_entries=0.00057,
    sat_variables=0.11,
    sat_conflicts=41,
    table_entries=0.16,
    word_steps=0.00096,
)
"""For one step of each kind. `python -m benchmarks prices` finds them: it times each method on
each of the benchmark's inputs, and fits the prices by least squares on a log scale.
"""


def price(work: Work) -> float:
    return math.fsum(map(mul, work, PRICES))


class Share(NamedTuple):
    """How a method takes its turns beside the others."""

    weight: float
    """The methods get work in proportion to this."""
    fades: bool = False
    """For a heuristic: it gets less while no better repair turns up."""
    delay: float = 0
    """The work that the others get first."""


_EASY = 30_000
"""The general methods finish most small inputs in this, so the special ones need not be set up."""

SHARES = {
    # Branches and trees.
    "hitting sets": Share(3),
    "sweeps": Share(1, fades=True),
    "regaining": Share(1, fades=True),
    "greedy trials": Share(1, fades=True),
    "fewest branches": Share(1, fades=True, delay=_EASY),
    # Taxa.
    "cores": Share(4),
    "packing": Share(0.05, delay=_EASY),
    "one pair": Share(20, fades=True),
    "pairs": Share(4),
    "same taxa": Share(12),
    "kept side": Share(2, delay=_EASY),
    "fitting taxa": Share(2, fades=True),
    # Ranks.
    "levels": Share(3),
    # Ties.
    "tilted weights": Share(1),
    "models": Share(1),
    "each taxon": Share(2),
}
"""These were set by hand on the benchmark: a method that can prove gets a few times a heuristic's
share, and one that is sure to finish gets more.
`python -m benchmarks ablation` shows what each is worth.
"""

PATIENCE, MOST_FADING = 500_000, 8
"""A heuristic's share halves after so much work in vain, but falls by no more than this factor."""
GREAT_GAIN = 0.002
"""A heuristic that lowers the cost by this part of it is not charged for the work."""
REPEATABLE_SECONDS = 15.0
"""After this long the turns go by the clock, in case the prices are far off for this input."""

# Budgets for the steps that do not take turns.
LEAST_GIVING_WAY = 100_000
"""For a merger to get past the places where it is stuck, however small the trees are."""
FIRST_RUN_OF_CORES = 2_000_000
CENTRING = 4_000_000
GLANCE_FOR_A_TIE = 200_000


class Budget:
    """An amount of work that may be spent."""

    def __init__(self, amount: float, *, at_least: Work = NO_WORK) -> None:
        self._amount, self._spent = amount, 0.0
        self.raise_to(at_least)

    def raise_to(self, work: Work) -> None:
        self._amount = max(self._amount, price(work))

    def spend(self, work: Work) -> None:
        self._spent += price(work)

    def is_spent(self, part: float = 1) -> bool:
        """Has more than this part of it been spent?"""
        return self._spent > part * self._amount
