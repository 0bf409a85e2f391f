"""Looks for a conflict among most of the trees, where the tables for all of them grow too large.

Without a few trees, many taxa are in only one, and can go too. The display graph is then far
narrower, and a conflict that needs only some of the trees is often still there.
"""

from contextlib import suppress
from random import Random

from ...engine import NoFit, Suspects
from ...limits import quietly
from ...trees.topology import occurrences, restrict
from ..program.runs import Budget, Runs
from ..program.tables import Outgrown
from .adaptive import CHEAPEST_FIRST, adaptively

_SHARES = 0.65, 0.9
"""The least and the greatest share of the trees that a sample has."""


def conflict_in_a_sample(runs: Runs, budget: Budget, rng: Random) -> NoFit | None:
    """Decide one random sample of the trees. None if it fits, or outgrows the budget."""
    count = int(len(runs.trees) * rng.uniform(*_SHARES))
    indices = sorted(rng.sample(range(len(runs.trees)), count))
    shared = bytes([times > 1 for times in occurrences(runs.trees[at] for at in indices)])
    restricted = {at: restrict(runs.trees[at], shared) for at in indices}
    sample = {at: tree for at, tree in restricted.items() if tree.constrains(runs.strict)}
    if not sample:
        return None
    sample_runs = runs.on(list(sample.values()))
    with suppress(Outgrown), quietly():
        if isinstance(answer := adaptively(sample_runs, CHEAPEST_FIRST, budget), NoFit):
            return NoFit(Suspects(list(sample), answer.suspects.taxa))
    runs.work += sample_runs.work
    return None
