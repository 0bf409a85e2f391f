"""The search for the least repair: which methods run, side by side, for each kind of drop.

All kinds share one idea. A cheapest set of items that hits all the known conflicts is a lower
bound. If what it leaves fits together, it is the least repair; if not, that gives new conflicts.
Heuristics keep a good repair at hand meanwhile, so that there is an answer at all times.
"""

from collections.abc import Callable
from functools import partial, singledispatch
from itertools import chain

from ..limits import quietly
from .bounds.levels import by_cores
from .bounds.packing import by_packing
from .drops.base import Drops
from .drops.branches import BranchDrops
from .drops.taxa import TaxonDrops
from .drops.trees import TreeDrops
from .exact import kept_side, pairs, same_taxa
from .heuristics import fewest_branches, windows
from .heuristics.climb import work_to_place_all
from .heuristics.fitting_taxa import add_fitting_taxa
from .heuristics.greedy import Greedy
from .scheduler import Entry, Scheduler, Search
from .workspace import Workspace

_CHECKS_PER_PROPOSAL = 4
"""How long a hitting set that does not fit is completed greedily, before the next is sought."""
_GREAT_GAIN = 0.998
_EASY = 30_000
"""The work in which the general methods finish most small inputs."""


def search(space: Workspace) -> Search:
    """Improves the best repair, and ends once that is proved."""
    drops, best = space.drops, space.best
    scheduler = Scheduler((_by_rank if drops.terms.ranked else _methods)(drops, space))
    while not best.proved:
        before = best.repair
        with quietly():
            work = scheduler.step()
        if best.repair.losses < before.losses:
            scheduler.note_progress(best.repair.cost <= _GREAT_GAIN * before.cost)
        yield work or 0


@singledispatch
def _methods(drops: Drops, space: Workspace) -> list[Entry]:
    raise NotImplementedError


@_methods.register
def _(drops: BranchDrops, space: Workspace) -> list[Entry]:
    best, checker = space.best, space.checker

    def examine(dropped: set[int]) -> Search:
        """The supertree that comes of a hitting set is often better in places, if not in all."""
        for _ in range(_CHECKS_PER_PROPOSAL):
            yield from checker.fits(dropped)
            dropped = drops.conflicts.blend(best.repair.dropped, checker.latest.dropped)
            if dropped == best.repair.dropped or not drops.conflicts.protected.isdisjoint(dropped):
                return

    climb = windows.improve(drops.trees, drops.weights, best, space.rng)
    # The better the repair, the more the bound can rule out.
    wait = windows.first_descent(drops.trees, drops.taxa)
    return [
        Entry(_by_hitting_sets(space, examine), 2, used=wait),
        Entry(climb, is_heuristic=True),
    ]


@_methods.register
def _(drops: TreeDrops, space: Workspace) -> list[Entry]:
    greedy = Greedy(drops.conflicts, space.checker, space.best, space.rng)
    prove = _by_hitting_sets(space, partial(greedy.complete, checks=_CHECKS_PER_PROPOSAL))
    climb = fewest_branches.descents(drops, space.best, space.merged, space.rng)
    return [
        Entry(prove, 2),
        Entry(chain(space.finding_crossings, greedy.trials()), is_heuristic=True),
        Entry(climb, is_heuristic=True, used=_EASY + work_to_place_all(drops.trees, drops.taxa)),
    ]


@_methods.register
def _(drops: TaxonDrops, space: Workspace) -> list[Entry]:
    best, rng = space.best, space.rng
    greedy = Greedy(drops.conflicts, space.checker, best, rng)
    # Large trees with little conflict are done after a few checks, before the others are set up.
    wait, by_pairs = 3 * sum(tree.size for tree in drops.trees), pairs.by_pairs(drops, best, greedy)
    methods = [
        Entry(by_pairs, 20, True) if len(drops.trees) == 2 else Entry(by_pairs, 2, True, wait),
        Entry(by_cores(drops.conflicts, best, greedy), 2),
        Entry(greedy.trials(), is_heuristic=True, used=wait / 3),
        Entry(by_packing(drops.conflicts, best), used=_EASY),
        Entry(add_fitting_taxa(drops, best, rng), is_heuristic=True, used=wait),
    ]
    if same_taxa.applies(drops.trees):
        methods.append(Entry(same_taxa.by_common_taxa(drops, best), 4))
    elif kept_side.applies(drops.trees):
        methods.append(Entry(kept_side.by_kept_side(drops, best, space.merged), 2, used=_EASY))
    return methods


def _by_rank(drops: Drops, space: Workspace) -> list[Entry]:
    best, rng = space.best, space.rng
    methods = [Entry(space.level_by_level, 3)]
    if isinstance(drops, BranchDrops):
        methods.append(Entry(windows.improve(drops.trees, drops.weights, best, rng), 1, True))
    elif isinstance(drops, TaxonDrops):
        methods.append(Entry(add_fitting_taxa(drops, best, rng), 1, True))
    return methods


def _by_hitting_sets(space: Workspace, examine: Callable[[set[int]], Search]) -> Search:
    """Branching is dear, so it gets more of that only when no new conflict turns up."""
    yield from space.finding_crossings
    conflicts, best, branchings = space.drops.conflicts, space.best, 0
    while True:
        dropped = yield from space.hitting.solve(best.repair.dropped, branchings, best.raise_bound)
        yield len(dropped)
        dropped = conflicts.blend(best.repair.dropped, dropped)
        known = len(conflicts.clashes)
        if dropped != best.repair.dropped:
            yield from examine(dropped)
        if known == len(conflicts.clashes):
            branchings = 4 * branchings + 8
