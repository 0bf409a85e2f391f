"""One repair from start to finish."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from random import Random

from ..check.evidence import finished_conflict, finished_supertree
from ..check.solve import Method, solve
from ..engine import NoFit
from ..errors import LimitError
from ..limits import unlimited, within
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import marks, restrict, taxa_of
from ..trees.tree import Tree
from .best import Best
from .drops import drops_for
from .drops.base import Lifted
from .request import Request, resolve_keep
from .result import Drop, Loss, RepairResult
from .search import search

_GRACE = 1.0


def run_repair(
    trees: TreeCollection,
    drop: Drop,
    strict: bool,
    weight: str | None,
    keep: Iterable[str | int],
    time_limit: float | None,
    seed: int,
) -> RepairResult:
    weights, unit = [dict.fromkeys(tree.topology.inner_branches(), 1) for tree in trees], 1
    if weight is not None:
        values = weak.supports(trees)
        weights, unit = weak.support_weights(trees, values), weak.WEIGHT_UNIT
        warning = weak.unsupported_warning(trees, values, "counted as fully supported")
        trees = replace(trees, warnings=trees.warnings + warning)
    request = Request(drop, strict, weights, *resolve_keep(trees, keep, drop))
    result = RepairResult(*trees.header(), drop, strict, weight, trees)

    with within(time_limit):
        # Without a supertree of what is protected there is no answer, so that gets some more time.
        with unlimited(), within(None if time_limit is None else time_limit + _GRACE):
            protected = request.protected(trees)
            answer = solve(protected, Method(strict))
            if isinstance(answer, NoFit):
                conflict = finished_conflict(trees, protected, answer.suspects, strict)
                return replace(result, conflict=conflict)
        with unlimited():
            drops = drops_for(trees, request)
            start = drops.first_supertree(answer.supertree)
            best = Best(drops, start, unit)
        try:
            with suppress(LimitError, KeyboardInterrupt):
                search(drops, start, best, Random(seed))
        except (MemoryError, OSError) as error:
            warning = (f"the search stopped early: {str(error) or 'memory ran out'}",)
            result = replace(result, warnings=result.warnings + warning)

    with unlimited():
        return replace(
            _with_repair(result, drops.lift(best.supertree)),
            cost=weak.in_units(best.cost, unit),
            lower_bound=weak.in_units(best.lower, unit),
            optimal=best.proved,
        )


def _with_repair(result: RepairResult, repair: Lifted) -> RepairResult:
    trees, (supertree, left, dropped) = result.inputs, repair
    table = trees.table
    repaired = tuple(tree for tree in left if tree and tree.topology.leaf_count() > table.rooted)
    shapes = [tree.topology for tree in repaired]
    taxa = taxa_of(shapes)
    supertree = finished_supertree(
        restrict(supertree, marks(taxa, table.size)), shapes, result.strict
    )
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
