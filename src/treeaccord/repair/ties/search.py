"""Finds least repairs that differ from all those seen, until it has proved that none is left.

It need not see every tie. It is done once each item that any least repair drops has been seen to
go and, for taxa and trees, each that any keeps has been seen to stay.
"""

from ...check.solve import Method, solve
from ...limits import quietly
from ...trees.topology import Weights, weights_of
from ..bounds.levels import with_later_levels
from ..drops.branches import BranchDrops
from ..drops.taxa import TaxonDrops
from ..scheduler import Entry, Scheduler, Search
from ..search import search
from ..terms import Terms
from ..workspace import Workspace, side_problem

_FIRST_SCALE, _SCALE_STEP = 16, 8


def find_ties(space: Workspace) -> Search:
    """The best repair is proved."""
    drops = space.drops
    if not space.best.repair.dropped:
        return
    if space.best.repair.cost or not isinstance(drops, BranchDrops):
        yield from _by_weight(space)
    if isinstance(drops, BranchDrops):
        yield from _by_keeping_what_is_free(space)


def _by_weight(space: Workspace) -> Search:
    drops = space.drops
    if drops.terms.ranked:
        methods = [Entry(_by_models(space))]
    elif isinstance(drops, TaxonDrops):
        wait = 30 * sum(100 + tree.size for tree in drops.trees)
        methods = [Entry(_by_models(space)), Entry(_by_each_taxon(space), 2, used=wait)]
    else:
        methods = [Entry(_by_tilted_weights(space))]
    scheduler = Scheduler(methods)
    while True:
        with quietly():
            work = scheduler.step()
        if work is None:
            return
        yield work


def _by_keeping_what_is_free(space: Workspace) -> Search:
    """The other searches take no note of branches that weigh nothing. Can a dropped one stay?"""
    drops, best = space.drops, space.best
    for item in sorted(best.repair.dropped):
        if len(best.ties) == 1 and not drops.conflicts.weights[item]:
            trees = drops.remaining(best.repair.dropped - {item}).trees
            if supertree := solve(trees, Method()).supertree:
                best.offer(supertree)
            yield sum(100 + tree.size for tree in trees)


def _must_differ(space: Workspace) -> tuple[set[int], set[int]]:
    """A new tie drops an item outside the first set, or keeps one of the second."""
    ties = space.best.ties
    return ties.ever, set() if isinstance(space.drops, BranchDrops) else ties.always


def _by_tilted_weights(space: Workspace) -> Search:
    """All weights are scaled up, and then tilted by one in favour of differing from the ties seen.

    If those are still the cheapest, no other tie differs. A cheaper hitting set is a new tie, or
    does not fit, or is really dearer and shows that the scale must be larger.
    """
    yield from space.finding_crossings
    conflicts, best, hitting = space.drops.conflicts, space.best, space.hitting
    scale, branchings = _FIRST_SCALE, 0
    while True:
        weights, base = (
            _tilted(conflicts.weights, scale, *_must_differ(space)),
            best.repair.dropped,
        )
        hitting.reweigh(weights)
        dropped = yield from hitting.solve(base, branchings, lambda _: None)
        yield len(weights) / 10
        if hitting.lower == conflicts.cost(base, weights):
            return
        dropped = conflicts.blend(base, dropped, weights)
        if dropped == base:
            branchings = 4 * branchings + 8
        elif conflicts.cost(dropped) > best.repair.cost:
            scale *= _SCALE_STEP
        else:
            yield from space.checker.fits(dropped)


def _tilted(weights: Weights, scale: int, ever: set[int], always: set[int]) -> Weights:
    tilted = weights_of([own and scale * own - 1 for own in weights])
    for item in ever:
        tilted[item] = scale * weights[item] + (item in always)
    return tilted


def _by_models(space: Workspace) -> Search:
    """Once every level is proved, the SAT solver's models are the hitting sets that tie."""
    yield from space.level_by_level
    cores, conflicts = space.cores, space.drops.conflicts
    while True:
        yield cores.add_new_clashes()
        if not (yield from cores.has_other(*_must_differ(space))):
            return
        yield from space.checker.fits(with_later_levels(cores, conflicts, space.best))


def _by_each_taxon(space: Workspace) -> Search:
    """Repairs again with each taxon made to stay, or to go. That serves where most taxa must go."""
    drops, best = space.drops, space.best
    staying, going = set(drops.conflicts.protected), set[int]()
    for taxon in sorted(range(drops.taxa), key=lambda own: own not in best.ties.always):
        stays = taxon not in best.ties.ever
        if taxon in staying or not (stays or taxon in best.ties.always):
            continue
        keep, gone = (staying, going | {taxon}) if stays else (staying | {taxon}, going)
        trees, weights = drops.remaining(gone)
        other = side_problem(trees, Terms("taxa", drops.strict, weights, set(), keep), space.rng)
        yield sum(100 + tree.size for tree in trees)
        allowed = best.repair.cost - len(gone)
        for work in search(other) if other else ():
            yield work
            if other and not other.best.lower <= allowed < other.best.repair.cost:
                break
        if other and other.best.repair.cost <= allowed:
            best.offer(other.drops.lift(other.best.repair.supertree).supertree)
        else:
            (staying if stays else going).add(taxon)
