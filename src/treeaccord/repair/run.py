"""One repair from start to finish."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import NamedTuple

from ..check.evidence import finished_conflict, finished_supertree
from ..check.result import Conflict
from ..check.solve import Method, solve
from ..engine import NoFit
from ..io.tree_weights import TreeWeights, tree_weights_of
from ..limits import (
    TimeLimitError,
    checkpoint,
    overtime,
    unlimited,
    why_stopped,
    within,
    without_cycle_collection,
)
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import Topology, marks, restrict, taxa_of
from ..trees.tree import Tree
from . import tuning
from .best import Repair
from .costs import costs_of
from .drops.branches import BranchDrops
from .result import BackedTree, Drop, Loss, RepairConsensus, RepairResult
from .search import search
from .terms import Terms, resolve_keep
from .ties.backed import backed_tree
from .ties.central import centre
from .ties.placement import well_placed
from .ties.search import find_ties
from .workspace import GRACE, Workspace, part_of_the_time

_HANDING_OVER = 2e-6
"""Seconds for each input node to lift, verify and print a repair. The search leaves time for it."""
_FOR_CONSENSUS = 0.1
"""The part of the time that the searches leave for the consensus."""
_NODES_TO_CENTRE, _NODES_TO_PLACE = 50_000, 300_000
"""In larger inputs, choosing among ties would take longer than the repair."""


class Arguments(NamedTuple):
    """The arguments of :func:`treeaccord.repair`."""

    drop: Drop
    strict: bool
    weight: str | None
    tree_weights: TreeWeights | None
    ranked: bool
    keep: Iterable[str | int]
    consensus: bool
    prune: int
    backed: bool
    seed: int


class _Found(NamedTuple):
    """What the searches ended with."""

    repair: Repair
    has_all_ties: bool
    stopped_by: str | None = None


def run_repair(
    trees: TreeCollection, arguments: Arguments, time_limit: float | None
) -> RepairResult:
    """Settle the terms, see that what must stay fits, search, and hand over what was found."""
    result, terms, unit = _settled(trees, arguments)
    with within(time_limit):
        protected = _supertree_of_protected(result.inputs, terms)
        if isinstance(protected, Conflict):
            return replace(result, conflict=protected)
        for_consensus = part_of_the_time(_FOR_CONSENSUS) if arguments.consensus else 0
        space = Workspace(result.inputs, terms, protected, Random(arguments.seed), unit)
        for_handing_over = max(0, _HANDING_OVER * _nodes(trees) - GRACE)
        with overtime(-for_handing_over - for_consensus):
            found = _searched(space, wants_all_ties=arguments.consensus or arguments.backed)
        with unlimited(), without_cycle_collection():
            result = _with_repair(result, space, found.repair)
        result = _with_claims(result, space, found, unit)
        if arguments.consensus:
            shared = _consensus(result, space, arguments.prune, found.stopped_by)
            result = replace(result, consensus=shared)
        if arguments.backed:
            result = replace(result, backed=_backed(result, space, found.stopped_by))
    return result


def _nodes(trees: TreeCollection) -> int:
    return sum(tree.topology.size for tree in trees)


def _settled(trees: TreeCollection, arguments: Arguments) -> tuple[RepairResult, Terms, Fraction]:
    """A result that says only what was asked, the terms of the search, and a cost of one."""
    tree_weights, warnings = None, list[str]()
    if arguments.tree_weights is not None:
        tree_weights, warnings = tree_weights_of(arguments.tree_weights, trees)
    costs = costs_of(trees, tree_weights, by_support=arguments.weight is not None)
    trees = replace(trees, warnings=(*trees.warnings, *warnings, *costs.warnings))
    drop, strict, ranked = arguments.drop, arguments.strict, arguments.ranked
    kept_trees, kept_taxa = resolve_keep(trees, arguments.keep, drop)
    terms = Terms(drop, strict, costs.branches, kept_trees, kept_taxa, costs.trees, ranked)
    result = RepairResult(
        *trees.header(),
        drop,
        strict,
        arguments.weight,
        trees,
        tree_weights=tuple(map(float, costs.tree_weights)) if costs.tree_weights else None,
        ranked=ranked,
        edits=trees.edits,
    )
    return result, terms, costs.unit


def _supertree_of_protected(trees: TreeCollection, terms: Terms) -> Topology | Conflict:
    """Without one there is no repair at all, so it may take a little more than the time."""
    with overtime(GRACE):
        protected = terms.protected(trees)
        answer = solve(protected, Method(terms.strict))
        if isinstance(answer, NoFit):
            return finished_conflict(trees, protected, answer.suspects, terms.strict)
    return answer.supertree


def _searched(space: Workspace, *, wants_all_ties: bool) -> _Found:
    """Find a least repair, move to a central one, and look for ties: for as long as time lasts."""
    best, drops, chosen = space.best, space.drops, None
    is_large = _nodes(drops.shared.inputs) > _NODES_TO_CENTRE
    try:
        best.report()
        for _ in search(space):
            best.report()
        if isinstance(drops, BranchDrops) and not is_large:
            for _ in centre(space, drops):
                checkpoint("choosing among ties")
        chosen = best.repair
        if wants_all_ties:
            for _ in find_ties(space):
                checkpoint(f"{len(best.ties):,} least repairs seen")
            return _Found(chosen, has_all_ties=True)
        has_all_ties = not chosen.dropped if is_large else _proves_unique_at_a_glance(space)
        return _Found(chosen, has_all_ties)
    except (TimeLimitError, KeyboardInterrupt, MemoryError) as error:
        return _Found(chosen or best.repair, has_all_ties=False, stopped_by=why_stopped(error))


def _proves_unique_at_a_glance(space: Workspace) -> bool:
    """A plain repair spends a little work on whether there is any tie."""
    ties, budget = find_ties(space), tuning.Budget(tuning.GLANCE_FOR_A_TIE)
    while len(space.best.ties) == 1 and not budget.is_spent():
        checkpoint("looking for a tie")
        if (work := next(ties, None)) is None:
            return True
        budget.spend(work)
    return False


def _with_repair(result: RepairResult, space: Workspace, repair: Repair) -> RepairResult:
    """Say the repair in terms of the inputs, and verify its supertree."""
    trees, table = result.inputs, result.inputs.table
    supertree, left, dropped = space.drops.lift(repair.supertree)
    repaired = tuple(tree for tree in left if tree and _has_named_taxa(tree))
    shapes = [tree.topology for tree in repaired]
    supertree = restrict(supertree, marks(taxa_of(shapes), table.size))
    if not result.strict and _nodes(trees) <= _NODES_TO_PLACE:
        supertree = well_placed(supertree, shapes, table.root)
    return replace(
        result,
        dropped=dropped,
        supertree=Tree(table, finished_supertree(supertree, shapes, result.strict)),
        repaired=repaired,
        per_tree=tuple(map(_loss, range(1, len(trees) + 1), trees, left)),
    )


def _has_named_taxa(tree: Tree) -> bool:
    return any(taxon != tree.table.root for taxon in tree.topology.leaves())


def _loss(number: int, tree: Tree, left: Tree | None) -> Loss:
    before = tree.topology
    if left is None:
        return Loss(number, before.split_count(), (), dropped=True)
    taxa: tuple[str, ...] = ()
    if left.topology.leaf_count() < before.leaf_count():
        taxa = tree.table.named(set(before.leaves()).difference(left.topology.leaves()))
    return Loss(number, before.split_count() - left.topology.split_count(), taxa, dropped=False)


def _with_claims(
    result: RepairResult, space: Workspace, found: _Found, unit: Fraction
) -> RepairResult:
    """Add the cost, and what is proved of it."""
    best, cost = space.best, found.repair.cost
    # With ranks the totals can meet before the order is proved, but only a proof may show as that.
    lower = cost if best.proved else min(best.lower, cost - 1)
    tied = False if found.has_all_ties else None
    if len(best.ties) > 1 or space.drops.keeps_something_free(found.repair.dropped):
        tied = True
    return replace(
        result,
        cost=weak.in_units(cost, unit),
        lower_bound=weak.in_units(lower, unit),
        optimal=best.proved,
        reason=None if best.proved else found.stopped_by,
        tied=tied,
    )


def _backed(result: RepairResult, space: Workspace, stopped_by: str | None) -> BackedTree:
    assert result.supertree is not None and isinstance(space.drops, BranchDrops)
    with unlimited():
        return backed_tree(space.drops, space.best.ties, result.supertree, stopped_by)


def _consensus(
    result: RepairResult, space: Workspace, prune: int, stopped_by: str | None
) -> RepairConsensus:
    from .ties.firm import firm_consensus

    assert result.supertree is not None
    example, left = result.supertree.topology, [tree.topology for tree in result.repaired]
    with overtime(GRACE):
        return firm_consensus(space.drops, space.best.ties, example, left, prune, stopped_by)
