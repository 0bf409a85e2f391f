"""The forget step: project the states on the vertices that still have edges to come.

Branches that lead to no such vertex are dropped, with all that lies on them: later vertices can use
a fresh branch. A state is dropped too if another leaves room for everything that it does.
"""

from functools import lru_cache

from ._covers import projected
from ._shapes import project
from .budget import Budget
from .hulls import no_worse
from .join import Joined
from .state import BARE, SLOTS, Hulls, Shape, States, Step


def forget(joined: Joined, step: Step, budget: Budget) -> dict[Shape, States]:
    scope, kept = step.scope, step.kept
    square = _square(kept)
    shapes: dict[Shape, States] = {}
    held = 0
    for shape, taken, hulls, origin in joined:
        if kept != scope:
            taken &= square
            hulls = hulls and projected(hulls, shape, scope, kept)
            shape = project(shape, kept)
        states = shapes.setdefault(shape, {})
        held += states.setdefault((taken, hulls), origin) is origin
        budget.spend(held)
    for states in shapes.values() if held > len(shapes) else ():
        if len(states) > 1:
            _drop_dominated(states, budget)
    return shapes


@lru_cache(maxsize=1 << 12)
def _square(slots: int) -> int:
    return sum(slots << (row * SLOTS) for row in range(SLOTS) if slots >> row & 1)


def _drop_dominated(states: States, budget: Budget) -> None:
    covers = {hulls: dict(hulls) for _, hulls in states}

    def beats(one: tuple[int, Hulls], other: tuple[int, Hulls]) -> bool:
        if one[0] & ~other[0]:
            return False
        ours, theirs = covers[one[1]], covers[other[1]]
        return all(no_worse(ours.get(side, BARE), theirs.get(side, BARE)) for side in ours | theirs)

    best: list[tuple[int, Hulls]] = []
    for state in list(states):
        budget.spend(0, len(best))
        if any(beats(other, state) for other in best):
            del states[state]
            continue
        for other in best:
            if beats(state, other):
                del states[other]
        best = [*(other for other in best if other in states), state]
