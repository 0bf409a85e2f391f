"""The search by cheapest hitting sets, for branches and for trees."""

from collections.abc import Callable

from ..work import Search, Work
from ..workspace import Workspace
from .hitting_set import more_branchings


def by_hitting_sets(space: Workspace, try_out: Callable[[set[int]], Search]) -> Search:
    """Each hitting set raises the bound. One that is cheaper than the best repair is tried out.

    Branching is dear, so it gets more of that only when no new conflict turns up.
    """
    yield from space.finding_crossings
    conflicts, best, branchings = space.drops.conflicts, space.best, 0
    while True:
        dropped = yield from space.hitting.solve(best.repair.dropped, branchings, best.raise_bound)
        yield Work(items=len(dropped), clashes=len(conflicts.clashes))
        dropped = conflicts.blend(best.repair.dropped, dropped)
        known = len(conflicts.clashes)
        if dropped != best.repair.dropped:
            yield from try_out(dropped)
        if known == len(conflicts.clashes):
            branchings = more_branchings(branchings)
