"""One repair from start to finish."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from random import Random
from typing import NamedTuple, cast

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
from ..scaling import Scaling
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.splits import lost_branches
from ..trees.topology import Topology, marks, restrict, taxa_of
from ..trees.tree import Tree
from ..verify.display import failures
from . import tuning
from .best import Repair
from .completion import completed, named
from .costs import costs_of
from .drops.branches import BranchDrops
from .last_level import can_choose_among_ties, clades_at_a_glance, last_level
from .result import BackedTree, Branch, Drop, Loss, RepairConsensus, RepairResult, TaxonomyFit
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
_TIES_TRIED = 16
_ONE_REPAIR_TRIED = "not every least repair was tried with the taxonomy"
_NOT_BY_AGE = "the ages did not choose among the supertrees: on trees so deep that takes too long"
_ONLY_AGREEMENT = "with --strict, the taxonomy is only followed if all the trees still agree"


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
    complete: bool
    seed: int
    scaling: Scaling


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
        taxonomy, wants_all_ties = trees.taxonomy, arguments.consensus or arguments.backed
        is_joint = taxonomy is not None and can_choose_among_ties(terms, len(taxonomy.tips))
        with overtime(-for_handing_over - for_consensus):
            found = _searched(space, wants_all_ties=wants_all_ties and not is_joint)
        with unlimited(), without_cycle_collection():
            result = _with_repair(result, space, found.repair)
        result = _with_claims(result, space, found, unit)
        if taxonomy is None:
            result = _by_age(result, result, arguments)
            return _with_shared(result, space, arguments, found.stopped_by)
        spare = for_handing_over + for_consensus
        joint = terms if is_joint and result.optimal else None
        if joint is None and found.stopped_by is None:
            with overtime(-spare):
                result = _best_suited(result, space)
        result = _with_taxonomy(result, space, found, arguments, joint, spare)
    with unlimited(), without_cycle_collection():
        if arguments.complete and taxonomy.whole is not None:
            taxonomy = taxonomy.whole()
            result = completed(result, taxonomy)
        return named(result, taxonomy)


def _with_shared(
    result: RepairResult, space: Workspace, arguments: Arguments, stopped_by: str | None
) -> RepairResult:
    """Add the consensus or the backed tree, if one was asked for."""
    if arguments.consensus:
        return replace(result, consensus=_consensus(result, space, arguments.prune, stopped_by))
    if arguments.backed:
        return replace(result, backed=_backed(result, space, stopped_by))
    return result


def _by_age(result: RepairResult, first: RepairResult, arguments: Arguments) -> RepairResult:
    """With ages, the supertree that they favour. `first` is the repair without any taxonomy."""
    if arguments.scaling.timetrees is None or arguments.strict or result.supertree is None:
        return result
    from .ties.by_age import chosen_by_age

    losses = zip(first.per_tree, first.inputs, strict=True)
    left = [own.tree - 1 for own, tree in losses if not own.dropped and _keeps_taxa(own, tree)]
    kept = list(zip([*left, None], result.repaired, strict=False))
    with unlimited(), without_cycle_collection():
        chosen = chosen_by_age(result.supertree, kept, first.inputs, arguments.scaling.timetrees)
    if chosen is None:
        return replace(result, warnings=(*result.warnings, _NOT_BY_AGE))
    return replace(result, supertree=chosen)


def _keeps_taxa(loss: Loss, tree: Tree) -> bool:
    """The root's leaf does not count."""
    return len(loss.taxa) < tree.topology.leaf_count() - 1


def _best_suited(result: RepairResult, space: Workspace) -> RepairResult:
    """Of the first few ties that were seen, the one that suits the taxonomy best."""
    with suppress(TimeLimitError):
        if len(ties := space.best.ties.examples[:_TIES_TRIED]) > 1:
            results = chain([result], (_with_repair(result, space, tie) for tie in ties))
            return min(results, key=lambda own: clades_at_a_glance(own, space.rng))
    return result


def _with_taxonomy(
    result: RepairResult,
    first: Workspace,
    found: _Found,
    arguments: Arguments,
    joint: Terms | None,
    spare: float,
) -> RepairResult:
    """Keep the most clades: among all least repairs on `joint` terms, or else with this one."""
    table, taxonomy, supertree = result.inputs.table, result.inputs.taxonomy, result.supertree
    assert taxonomy is not None and supertree is not None and result.taxonomy is not None
    fit, last = result.taxonomy, taxonomy.as_input(table, supertree.topology.leaves())[0]
    space = last_level(result, Tree(table, last), joint, first.rng)
    second = _Found(space.best.repair, has_all_ties=False, stopped_by=found.stopped_by)
    if found.stopped_by is None:
        with overtime(-spare):
            second = _searched(space, wants_all_ties=arguments.consensus or arguments.backed)
    with unlimited(), without_cycle_collection():
        both = replace(result, inputs=space.drops.shared.inputs, strict=False)
        both = _by_age(_with_repair(both, space, second.repair), result, arguments)
        assert both.supertree is not None
        left = [tree.topology for tree in result.repaired]
        if not result.strict or not any(failures(both.supertree.topology, left, strict=True)):
            supertree = both.supertree
        lost = lost_branches(supertree.topology, [last])[0] if last.split_count() else []
        broken = taxonomy.broken(supertree.topology, table)
    result = replace(result, supertree=supertree, warnings=both.warnings)
    if joint is not None:
        count = result.trees
        dropped = (own for own in both.dropped if isinstance(own, Branch) and own.tree <= count)
        result = replace(
            result,
            dropped=tuple(dropped),
            repaired=both.repaired[: len(result.repaired)],
            per_tree=both.per_tree[:count],
        )
    doubt = None if joint or result.tied is False else result.reason or _ONE_REPAIR_TRIED
    doubt = _ONLY_AGREEMENT if result.strict else doubt
    reason = (doubt or (None if space.best.proved else second.stopped_by)) if lost else None
    clades = last.split_count()
    fit = replace(fit, broken=broken, optimal=not reason, reason=reason)
    result = replace(result, taxonomy=replace(fit, kept=clades - len(lost), clades=clades))
    if doubt is None:
        both = _with_shared(both, space, arguments, second.stopped_by)
        consensus = both.consensus
        if consensus is not None and result.drop != "branches":
            consensus = replace(consensus, always=cast(tuple[str, ...], result.dropped))
        return replace(result, consensus=consensus, backed=both.backed)
    # What the trees' ties all share holds for those that suit the taxonomy too.
    result = _with_shared(result, first, arguments, found.stopped_by)
    if (shared := result.consensus) is not None:
        result = replace(result, consensus=replace(shared, reason=shared.reason or doubt))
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
        taxonomy=TaxonomyFit(dict(trees.edits.replaced or ())) if trees.taxonomy else None,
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
