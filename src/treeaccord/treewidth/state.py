"""States and tables: the paper's coloured shadow supertrees, in corrected form.

A table covers the edges processed so far in one branch of the decomposition. Its *scope* is the
vertices that have both processed and unprocessed edges. Each has a bit, its *slot*, that no other
vertex of a bag shares. A state says how a partial supertree looks from the scope:

* The *shape* is the supertree projected on the scope (the paper's T and rho).
* *Taken* is a bit matrix. Row v has the slots that lie in directions used by v's processed arms.
* The *hulls* say which soft vertices cover which stretches of each branch (the paper's phi).

Taken and hulls do the work of the paper's colourings psi and gamma.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

SLOTS = 64
"""A scope is one machine word."""

Shape = tuple[int, ...]
"""Sorted splits, each stored as the mask of its side without the scope's lowest slot."""

Cover = tuple[tuple[int, ...], int]
"""Of one branch: the hulls on each successive piece, going from the stored side, with no two
neighbours equal; and the hulls that end on it in a stop, its far end included."""

Hulls = tuple[tuple[int, Cover], ...]
"""The splits that any hull covers, in order, with their covers."""

Path = tuple[tuple[int, bool], ...]
"""The splits of a shape that project onto one split, in order from its stored side, each with
whether its own stored side is the other way."""

Cells = tuple[tuple[int, int], ...]
"""How two sides' pieces interleave on one branch: the hulls of either side on each stretch."""

BARE: Cover = ((0,), 0)
BARE_CELLS: Cells = ((0, 0),)
NO_CELLS: dict[int, Cells] = {}


class Step(NamedTuple):
    """One transition, as far as reconstruction needs it."""

    scope: int
    kept: int
    """The scope after forgetting."""
    scopes: tuple[int, ...]
    """Those of the tables that were joined; none for an edge."""
    taxa: tuple[tuple[int, int], ...]
    """The slot and number of each taxon that was forgotten."""


Origin: TypeAlias = "tuple[Step, Shape, dict[int, Cells], tuple[Origin, ...]]"
"""How a state arose: its shape and cells before forgetting, and the states that were joined."""

States = dict[tuple[int, Hulls], Origin]
"""For one shape: taken and hulls, each with one origin."""


class Table(NamedTuple):
    scope: int
    vertex: dict[int, int]
    """By slot."""
    unprocessed: dict[int, int]
    """By slot: how many of its edges are not in this table."""
    shapes: dict[Shape, States]

    def state_count(self) -> int:
        return sum(map(len, self.shapes.values()))
