"""Repairs again under further terms, to learn whether some least repair meets them."""

from collections.abc import Callable, Sequence
from random import Random

from ...trees.topology import Topology
from ..search import search
from ..terms import Terms
from ..work import Steps, reading
from ..workspace import Workspace, side_problem

Goal = tuple[int, tuple[int, ...]]
"""A cost, and the losses at each level."""
_PASSES_TO_SET_UP = 12


def at_cost(cost: int) -> Callable[[Workspace], Goal]:
    """The goal where there are no ranks."""
    return lambda _: (cost, (cost,))


def repaired_again(
    trees: Sequence[Topology], terms: Terms, goal_of: Callable[[Workspace], Goal], rng: Random
) -> Steps[Topology | None]:
    """The supertree of a repair that reaches the goal. None if it is proved that none does."""
    space = side_problem(trees, terms, rng)
    yield reading(trees, _PASSES_TO_SET_UP)
    if space is None:
        return None
    best, (cost, losses) = space.best, goal_of(space)
    for work in search(space):
        yield work
        if best.repair.losses <= losses or best.lower > cost:
            break
    if best.repair.losses > losses:
        return None
    return space.drops.lift(best.repair.supertree).supertree
