"""The search for the least repair: which methods run, side by side, for each kind of drop.

All kinds share one idea. A cheapest set of items that hits all the known conflicts is a lower
bound. If what it leaves fits together, it is the least repair; if not, that gives new conflicts.
Heuristics keep a good repair at hand meanwhile, so that there is an answer at all times.

To add a heuristic, write a generator in `heuristics/` that gives its supertrees to `best.offer` and
yields its `Work` every few milliseconds. List it here, and give it a share in `tuning.py`. It
cannot make an answer wrong, since `offer` works out each cost itself.
"""

from functools import partial
from itertools import chain

from .bounds.by_hitting_sets import by_hitting_sets
from .bounds.levels import by_cores
from .bounds.packing import by_packing
from .drops.branches import BranchDrops
from .drops.taxa import TaxonDrops
from .drops.trees import TreeDrops
from .exact import kept_side, pairs, same_taxa
from .heuristics import fewest_branches, improve
from .heuristics.climb import SMALL_SUPERTREE, work_of_a_sweep
from .heuristics.fitting_taxa import add_fitting_taxa
from .heuristics.greedy import Greedy
from .scheduler import Method, Scheduler
from .work import NO_WORK, Search, reading
from .workspace import Workspace

_CHECKS_PER_PROPOSAL, _CHECKS_NEAR_THE_BOUND = 4, 3
"""How long a hitting set that does not fit is worked on, before the next is sought."""
_PASSES_PER_CHECK = 6
"""About how often the trees are read to check whether they fit."""


def search(space: Workspace) -> Search:
    """Improve the best repair and its bound, until the two meet."""
    best, scheduler = space.best, Scheduler(_methods(space), space.best.unreported)
    while not best.proved:
        before = best.repair
        work = scheduler.step()
        if best.repair.losses < before.losses:
            scheduler.note_gain(before.cost, best.repair.cost)
        yield work or NO_WORK


def _methods(space: Workspace) -> list[Method]:
    drops = space.drops
    if drops.terms.ranked:
        return _for_ranks(space)
    if isinstance(drops, BranchDrops):
        return _for_branches(space, drops)
    if isinstance(drops, TreeDrops):
        return _for_trees(space, drops)
    assert isinstance(drops, TaxonDrops)
    return _for_taxa(space, drops)


def _for_branches(space: Workspace, drops: BranchDrops) -> list[Method]:
    """Hitting sets for the bound, and a local search on the supertree."""
    best, checker, conflicts, rng = space.best, space.checker, drops.conflicts, space.rng

    greedy = Greedy(conflicts, checker, best, rng)

    def try_out(dropped: set[int]) -> Search:
        """Check near the bound, for conflicts that raise it; and then near the best repair."""
        for _ in range(_CHECKS_NEAR_THE_BOUND):
            if (yield from checker.fits(dropped)):
                return
            dropped = yield from greedy.patched(dropped)
            if conflicts.cost(dropped) >= best.repair.cost:
                break
        # The supertree that came of it is often better in places, if not in all.
        dropped = conflicts.blend(best.repair.dropped, checker.latest.dropped)
        if dropped != best.repair.dropped and conflicts.protected.isdisjoint(dropped):
            yield from checker.fits(dropped)

    prove, sweep = by_hitting_sets(space, try_out), work_of_a_sweep(drops.trees, drops.taxa)
    sweeps = improve.by_sweeps(drops, best, rng)
    if drops.taxa <= SMALL_SUPERTREE:
        # The better the repair, the more the bound can rule out.
        return [Method("hitting sets", prove, after=sweep.times(2)), Method("sweeps", sweeps)]
    return [
        Method("hitting sets", prove),
        Method("regaining", improve.by_regaining(drops, best, rng)),
        Method("sweeps", sweeps, after=sweep),
    ]


def _for_trees(space: Workspace, drops: TreeDrops) -> list[Method]:
    """Hitting sets for the bound, and two heuristics."""
    greedy = Greedy(drops.conflicts, space.checker, space.best, space.rng)
    try_out = partial(greedy.complete, checks=_CHECKS_PER_PROPOSAL)
    descents = fewest_branches.descents(drops, space.best, space.merged, space.rng)
    return [
        Method("hitting sets", by_hitting_sets(space, try_out)),
        Method("greedy trials", chain(space.finding_crossings, greedy.trials())),
        Method("fewest branches", descents, after=work_of_a_sweep(drops.trees, drops.taxa)),
    ]


def _for_taxa(space: Workspace, drops: TaxonDrops) -> list[Method]:
    """No one bound is good for all inputs, so each that applies gets its turns."""
    best, rng, conflicts = space.best, space.rng, drops.conflicts
    greedy = Greedy(conflicts, space.checker, best, rng)
    # Large trees with little conflict are done after a few checks, before the others are set up.
    two_checks = reading(drops.trees, 2 * _PASSES_PER_CHECK)
    six_checks = two_checks.times(3)
    by_pairs = pairs.by_pairs(drops, best, greedy)
    is_one_pair = len(drops.trees) == 2
    methods = [
        Method("one pair", by_pairs) if is_one_pair else Method("pairs", by_pairs, six_checks),
        Method("cores", by_cores(conflicts, best, greedy)),
        Method("greedy trials", greedy.trials(), after=two_checks),
        Method("packing", by_packing(conflicts, best)),
        Method("fitting taxa", add_fitting_taxa(drops, best, rng), after=six_checks),
    ]
    if same_taxa.applies(drops.trees):
        methods.append(Method("same taxa", same_taxa.by_common_taxa(drops, best)))
    elif kept_side.applies(drops.trees):
        methods.append(Method("kept side", kept_side.by_kept_side(drops, best, space.merged)))
    return methods


def _for_ranks(space: Workspace) -> list[Method]:
    """A proof for each tree in turn. For branches that makes good repairs by itself."""
    drops, best, rng = space.drops, space.best, space.rng
    methods = [Method("levels", space.level_by_level)]
    if isinstance(drops, TaxonDrops):
        methods.append(Method("fitting taxa", add_fitting_taxa(drops, best, rng)))
    return methods
