"""One repair from start to finish."""

from collections.abc import Iterable
from dataclasses import replace
from random import Random
from typing import NamedTuple

from ..check.evidence import finished_conflict, finished_supertree
from ..check.solve import Method, solve
from ..engine import NoFit
from ..io.tree_weights import TreeWeights, tree_weights_of
from ..limits import (
    TimeLimitError,
    checkpoint,
    overtime,
    seconds_left,
    unlimited,
    why_stopped,
    within,
    without_cycle_collection,
)
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import marks, restrict, taxa_of
from ..trees.tree import Tree
from .best import Repair
from .costs import costs_of
from .drops.base import Lifted
from .drops.branches import BranchDrops
from .result import Drop, Loss, RepairResult
from .search import search
from .terms import Terms, resolve_keep
from .ties.central import centre
from .ties.placement import well_placed
from .ties.search import find_ties
from .workspace import GRACE, Workspace

_HANDING_OVER = 2e-6
"""Seconds for each input node to lift, verify and print a repair. The search leaves time for it."""
_FOR_CONSENSUS = 0.1
"""The share of the time that the searches leave for the consensus."""
_NODES_TO_CENTRE, _NODES_TO_PLACE = 50_000, 300_000
"""In larger inputs, choosing among ties would take longer than the repair."""
_GLANCE = 200_000
"""The work that a plain repair spends on looking for a tie."""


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
    seed: int


def run_repair(
    trees: TreeCollection, arguments: Arguments, time_limit: float | None
) -> RepairResult:
    drop, strict = arguments.drop, arguments.strict
    given, warnings = None, list[str]()
    if arguments.tree_weights is not None:
        given, warnings = tree_weights_of(arguments.tree_weights, trees)
    costs = costs_of(trees, arguments.weight is not None, given)
    trees = replace(trees, warnings=(*trees.warnings, *warnings, *costs.warnings))
    kept = resolve_keep(trees, arguments.keep, drop)
    terms = Terms(drop, strict, costs.branches, *kept, costs.trees, arguments.ranked)
    result = RepairResult(
        *trees.header(),
        drop,
        strict,
        arguments.weight,
        trees,
        tree_weights=tuple(map(float, costs.tree_weights)) if costs.tree_weights else None,
        ranked=arguments.ranked,
        edits=trees.edits,
    )
    nodes = sum(tree.topology.size for tree in trees)
    with within(time_limit):
        with overtime(GRACE):
            protected = terms.protected(trees)
            answer = solve(protected, Method(strict))
            if isinstance(answer, NoFit):
                conflict = finished_conflict(trees, protected, answer.suspects, strict)
                return replace(result, conflict=conflict)
        reserve = arguments.consensus * _FOR_CONSENSUS * max(0, min(seconds_left(), 1e6))
        space = Workspace(trees, terms, answer.supertree, Random(arguments.seed), costs.unit)
        with overtime(min(0, GRACE - _HANDING_OVER * nodes) - reserve):
            repair, reason, has_all_ties = _searched(space, nodes, arguments.consensus)
        best = space.best
        with unlimited(), without_cycle_collection():
            result = _with_repair(result, space.drops.lift(repair.supertree), nodes)
        # With ranks the totals can meet before the order is proved.
        lower = repair.cost if best.proved else min(best.lower, repair.cost - 1)
        result = replace(
            result,
            cost=weak.in_units(repair.cost, costs.unit),
            lower_bound=weak.in_units(lower, costs.unit),
            optimal=best.proved,
            reason=None if best.proved else reason,
            tied=False if has_all_ties else None,
        )
        if len(best.ties) > 1 or space.drops.keeps_something_free(repair.dropped):
            result = replace(result, tied=True)
        if not arguments.consensus:
            return result
        from .ties.firm import firm_consensus

        assert result.supertree is not None
        example, left = result.supertree.topology, [tree.topology for tree in result.repaired]
        with overtime(GRACE):
            found = firm_consensus(space.drops, best.ties, example, left, arguments.prune, reason)
        return replace(result, consensus=found)


def _searched(space: Workspace, nodes: int, all_ties: bool) -> tuple[Repair, str | None, bool]:
    """The repair to give, what stopped the search if anything did, and whether no tie is missed."""
    best, chosen = space.best, None
    try:
        best.report()
        for _ in search(space):
            best.report()
        if isinstance(space.drops, BranchDrops) and nodes <= _NODES_TO_CENTRE:
            for _ in centre(space, space.drops):
                checkpoint("choosing among ties")
        chosen, spent = best.repair, 0.0
        if not all_ties and (len(best.ties) > 1 or nodes > _NODES_TO_CENTRE):
            return chosen, None, not chosen.dropped
        for work in find_ties(space):
            checkpoint(f"{len(best.ties):,} least repairs seen")
            spent += work
            if not all_ties and (len(best.ties) > 1 or spent > _GLANCE):
                return chosen, None, False
    except (TimeLimitError, KeyboardInterrupt, MemoryError) as error:
        return chosen or best.repair, why_stopped(error), False
    return chosen, None, True


def _with_repair(result: RepairResult, repair: Lifted, nodes: int) -> RepairResult:
    trees, (supertree, left, dropped) = result.inputs, repair
    table = trees.table
    repaired = tuple(tree for tree in left if tree and tree.topology.leaf_count() > table.rooted)
    shapes = [tree.topology for tree in repaired]
    taxa = taxa_of(shapes)
    supertree = restrict(supertree, marks(taxa, table.size))
    if not result.strict and nodes <= _NODES_TO_PLACE:
        supertree = well_placed(supertree, shapes, table.root)
    supertree = finished_supertree(supertree, shapes, result.strict)
    return replace(
        result,
        dropped=dropped,
        supertree=Tree(table, supertree),
        repaired=repaired,
        per_tree=tuple(map(_loss, range(1, len(trees) + 1), trees, left)),
    )


def _loss(number: int, tree: Tree, left: Tree | None) -> Loss:
    before = tree.topology
    if left is None:
        return Loss(number, before.split_count(), (), True)
    taxa = tree.table.named(set(before.leaves()).difference(left.topology.leaves()))
    return Loss(number, before.split_count() - left.topology.split_count(), taxa, False)
