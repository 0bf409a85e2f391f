"""What an engine is: a function from tidy unrooted trees to a :class:`Decision`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .trees.topology import Topology


class Suspects(NamedTuple):
    """Trees, by index, that have no supertree even when restricted to these taxa."""

    trees: list[int]
    taxa: list[int]


class Fit(NamedTuple):
    """The answer yes, with a supertree on all the taxa of the trees."""

    supertree: Topology


class NoFit(NamedTuple):
    """The answer no, with the part of the input that is known to conflict."""

    suspects: Suspects
    supertree: None = None


Decision = Fit | NoFit


@dataclass
class Tally:
    """What the engines did. They count as they go, so it is of use after a time-out too."""

    engine: str = "rooting"
    rounds: int = 0
    clauses: int = 0
    width: int | None = None
    largest_table: int | None = None
    trees_left: int | None = None
    taxa_left: int | None = None
    """After the reduction rules."""
    proof: str | None = None
    """The argument for a no, if it is short enough to state."""


Engine = Callable[[Sequence[Topology], bool, Tally], Decision]
"""Decides compatibility or, if told to be strict, agreement. Raises `LimitError` at a limit."""
