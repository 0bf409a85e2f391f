"""The paper's introduce-edge and introduce-vertex steps.

An edge is a table of one state, and is introduced by joining that table. Vertices are introduced
inside a join, where the other table says which placements are worth having.
"""

from collections.abc import Collection

from ._shapes import placements, project
from .budget import Budget
from .instance import Instance
from .state import NO_CELLS, SLOTS, Cells, Hulls, Shape


def edge_state(
    instance: Instance, ends: dict[int, int]
) -> tuple[Shape, int, Hulls, dict[int, Cells]]:
    """The shape, taken, hulls and cells of one edge, given its ends by slot."""
    low, high = sorted(ends)
    taken = 0
    for own, far in ((low, high), (high, low)):
        if instance.is_arm(ends[own], ends[far]):
            taken |= 1 << (own * SLOTS + far)
    # A path's stop is its far end or, if both ends are soft, a point between them.
    pieces = tuple([1 << slot for slot in (high, low) if ends[slot] in instance.soft])
    side = 1 << high
    if not pieces:
        return (side,), taken, (), NO_CELLS
    cells = tuple([(piece, 0) for piece in pieces])
    return (side,), taken, ((side, (pieces, sum(pieces))),), {side: cells}


def introduce_vertices(
    instance: Instance,
    shapes: Collection[Shape],
    scope: int,
    other_shapes: Collection[Shape],
    other_scope: int,
    budget: Budget,
) -> list[tuple[Shape, Shape, Shape]]:
    """The shapes on both scopes that project onto one of each collection, with those two."""
    pairs = [(shape, shape) for shape in shapes]
    while extra := other_scope & ~scope:
        slot = extra.bit_length() - 1
        shared = (scope | 1 << slot) & other_scope
        wanted = {project(shape, shared) for shape in other_shapes}
        grown: list[tuple[Shape, Shape]] = []
        for shape, first in pairs:
            budget.spend(len(grown))
            for wider in placements(shape, scope, slot, instance.ahead, instance.binary):
                if project(wider, shared) in wanted:
                    grown.append((wider, first))
        pairs, scope = grown, scope | 1 << slot
    return [
        (shape, first, second)
        for shape, first in pairs
        if (second := project(shape, other_scope)) in other_shapes
    ]
