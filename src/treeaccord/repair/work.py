"""How the methods of repair pause, and say what they have done.

A method is a generator. Wherever it can be paused, it yields the `Work` that it has done since, as
counts of its own kind of step. What those cost is in `tuning.py`, and no method needs to know.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from operator import add
from typing import NamedTuple, TypeAlias, TypeVar

from ..trees.topology import Topology


class Work(NamedTuple):
    """Counts of the steps that take a repair's time."""

    trees: float = 0
    """Trees that were passed once: to cut them down, root them or compare them."""
    nodes: float = 0
    """The nodes of those."""
    items: float = 0
    """Turns of a Python loop over items, taxa or cuts."""
    clashes: float = 0
    """Clashes that were read."""
    moves: float = 0
    """Subtrees that the local search tried to move."""
    scored_nodes: float = 0
    """Nodes that it read for that."""
    crossed_nodes: float = 0
    """Nodes that were held against a batch of splits."""
    stuck_clusters: float = 0
    """Clusters among which BUILD sought a light cut, as it was stuck."""
    stuck_leaves: float = 0
    """Leaves that were read to find why BUILD was stuck."""
    joined_leaves: float = 0
    """Leaves that BUILD joined there, to keep clusters in turn."""
    decisions: float = 0
    """Calls of the rooting search."""
    clauses: float = 0
    """Those that it learnt."""
    pivots: float = 0
    """Of the simplex method."""
    pivot_entries: float = 0
    """For each pivot, the entries of its linear program."""
    sat_variables: float = 0
    """For each call of the SAT solver, its variables."""
    sat_conflicts: float = 0
    table_entries: float = 0
    """In the tables for the agreement subtree of two trees."""
    word_steps: float = 0
    """Steps on a machine word of taxa, in the searches for what many trees agree on."""

    def plus(self, other: Work) -> Work:
        return Work(*map(add, self, other))

    def times(self, factor: float) -> Work:
        return Work(*(count * factor for count in self))


NO_WORK = Work()

T = TypeVar("T")
Search: TypeAlias = Iterator[Work]
Steps: TypeAlias = Generator[Work, None, T]
"""A part of a search that returns something."""


def reading(trees: Iterable[Topology], passes: float = 1) -> Work:
    """The work of so many passes over some trees."""
    sizes = [tree.size for tree in trees]
    return Work(trees=passes * len(sizes), nodes=passes * sum(sizes))


def watched(steps: Steps[T], at_each_pause: Callable[[Work], object]) -> Steps[T]:
    """The same steps, with a call at each pause."""
    while True:
        try:
            work = next(steps)
        except StopIteration as end:
            result: T = end.value
            return result
        at_each_pause(work)
        yield work


def finished(steps: Steps[T]) -> T:
    """What the steps return, with no pause."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        result: T = end.value
        return result
