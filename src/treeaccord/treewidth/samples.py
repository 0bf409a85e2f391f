"""Looks for a conflict among most of the trees, where the tables for all of them grow too large.

Without a few trees, many taxa are in only one, and can go too. The display graph is then far
narrower, and a conflict that needs only some of the trees is often still there.
"""

from contextlib import suppress
from random import Random

from ..engine import NoFit, Suspects
from ..limits import quietly
from ..trees.topology import occurrences, restrict
from .adaptive import CHEAPEST_FIRST
from .runs import Budget, Runs
from .tables import Outgrown

_SHARES = 0.65, 0.9


def conflict_in_a_sample(runs: Runs, budget: Budget, rng: Random) -> NoFit | None:
    count = int(len(runs.trees) * rng.uniform(*_SHARES))
    indices = sorted(rng.sample(range(len(runs.trees)), count))
    shared = bytes([own > 1 for own in occurrences(runs.trees[at] for at in indices)])
    sample = {at: restrict(runs.trees[at], shared) for at in indices}
    if not (sample := {at: tree for at, tree in sample.items() if tree.constrains(runs.strict)}):
        return None
    own = runs.on(list(sample.values()))
    with suppress(Outgrown), quietly():
        if isinstance(answer := own.adaptively(CHEAPEST_FIRST, budget), NoFit):
            return NoFit(Suspects(list(sample), answer.suspects.taxa))
    runs.work += own.work
    return None
