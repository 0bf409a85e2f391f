"""The join step: glue two partial supertrees along their common shape.

Only vertices of both scopes have edges on both sides, so only their rules need checking. The paper
asks for disjoint colourings, which those vertices always violate.
"""

from collections.abc import Iterator

from ._covers import overlaid
from ._shapes import widened
from .budget import Budget
from .instance import Instance
from .introduce import introduce_vertices
from .state import NO_CELLS, Hulls, Origin, Shape, States, Step, Table

Joined = Iterator[tuple[Shape, int, Hulls, Origin]]


def join(instance: Instance, one: Table, other: Table, step: Step, budget: Budget) -> Joined:
    """The states on both tables' edges, before anything is forgotten."""
    scope = step.scope
    for shape, first, second in introduce_vertices(
        instance, one.shapes, one.scope, other.shapes, other.scope, budget
    ):
        theirs = _views(other.shapes[second], other.scope, shape, scope)
        for taken, hulls, origin in _views(one.shapes[first], one.scope, shape, scope):
            budget.spend(0, len(theirs))
            for their_taken, their_hulls, their_origin in theirs:
                if taken & their_taken:
                    continue  # Two arms of one vertex would leave in the same direction.
                both, sources = taken | their_taken, (origin, their_origin)
                if not hulls and not their_hulls:
                    yield shape, both, (), (step, shape, NO_CELLS, sources)
                    continue
                for united, cells in overlaid(
                    hulls, one.scope, their_hulls, other.scope, shape, scope, budget.spend
                ):
                    yield shape, both, united, (step, shape, cells, sources)


def _views(states: States, part: int, shape: Shape, scope: int) -> list[tuple[int, Hulls, Origin]]:
    """One side's states, with the new vertices that lie in taken directions added to taken."""
    return [
        (taken if part == scope else widened(taken, shape, scope), hulls, origin)
        for (taken, hulls), origin in states.items()
    ]
