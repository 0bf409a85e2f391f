"""Finds least repairs that differ from all those seen, until it has proved that none is left.

It need not see every tie. It is done once each item that any least repair drops has been seen to
go and, for taxa and trees, each that any keeps has been seen to stay.

Each way to prove a least cost has its own way to ask for another: tilted weights for the linear
programs, one more clause for the SAT solver, and a new repair for the methods that search the taxa
that stay.
"""

from ...check.solve import Method as Deciding
from ...check.solve import solve
from ...trees.topology import Weights, weights_of
from ..bounds.hitting_set import more_branchings
from ..bounds.levels import with_later_levels
from ..drops.branches import BranchDrops
from ..drops.taxa import TaxonDrops
from ..scheduler import Method, Scheduler
from ..terms import Terms
from ..work import Search, Work, reading
from ..workspace import Workspace
from .again import at_cost, repaired_again

_FIRST_SCALE, _SCALE_STEP = 16, 8
_PASSES_BEFORE_EACH_TAXON = 360
"""Some thirty new repairs could be set up in as many. Where few taxa go, the models need fewer."""


def find_ties(space: Workspace) -> Search:
    """Give all that is needed of the ties to `space.best`, whose repair is proved."""
    repair, are_branches = space.best.repair, isinstance(space.drops, BranchDrops)
    if repair.cost or (repair.dropped and not are_branches):
        scheduler = Scheduler(_methods(space), space.best.unreported)
        # Each method is complete, so the first to end has found them all.
        yield from iter(scheduler.step, None)
    if are_branches:
        yield from _by_keeping_what_is_free(space)


def _methods(space: Workspace) -> list[Method]:
    if space.drops.terms.ranked:
        return [Method("models", _by_models(space))]
    if isinstance(space.drops, TaxonDrops):
        wait = reading(space.drops.trees, _PASSES_BEFORE_EACH_TAXON)
        each_taxon = Method("each taxon", _by_each_taxon(space), after=wait)
        return [Method("models", _by_models(space)), each_taxon]
    return [Method("tilted weights", _by_tilted_weights(space))]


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
        weights = _tilted(conflicts.weights, scale, *_must_differ(space))
        base = best.repair.dropped
        hitting.reweigh(weights)
        dropped = yield from hitting.solve(base, branchings, lambda _: None)
        yield Work(nodes=len(weights), items=len(dropped), clashes=len(conflicts.clashes))
        if hitting.lower == conflicts.cost(base, weights):
            return
        dropped = conflicts.blend(base, dropped, weights)
        if dropped == base:
            branchings = more_branchings(branchings)
        elif conflicts.cost(dropped) > best.repair.cost:
            scale *= _SCALE_STEP
        else:
            yield from space.checker.fits(dropped)


def _tilted(weights: Weights, scale: int, ever: set[int], always: set[int]) -> Weights:
    tilted = weights_of([max(0, scale * weight - 1) for weight in weights])
    for item in ever:
        tilted[item] = scale * weights[item]
    for item in always:
        tilted[item] += 1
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
    for taxon in sorted(range(drops.taxa), key=lambda taxon: taxon not in best.ties.always):
        if taxon in best.ties.always:
            keep, gone, settled = staying | {taxon}, going, going
        elif taxon not in best.ties.ever and taxon not in staying:
            keep, gone, settled = staying, going | {taxon}, staying
        else:
            continue
        trees, weights = drops.remaining(gone)
        terms = Terms("taxa", drops.strict, weights, set(), keep)
        goal = at_cost(best.repair.cost - len(gone))
        if supertree := (yield from repaired_again(trees, terms, goal, space.rng)):
            best.offer(supertree)
        else:
            settled.add(taxon)


def _by_keeping_what_is_free(space: Workspace) -> Search:
    """The other searches take no note of branches that weigh nothing. Can a dropped one stay?"""
    drops, best = space.drops, space.best
    for item in sorted(best.repair.dropped):
        if len(best.ties) == 1 and not drops.conflicts.weights[item]:
            trees = drops.remaining(best.repair.dropped - {item}).trees
            if supertree := solve(trees, Deciding()).supertree:
                best.offer(supertree)
            yield reading(trees, passes=5).plus(Work(decisions=1))
