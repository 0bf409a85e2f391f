"""One repair from start to finish."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ..check.evidence import finished_conflict, finished_supertree
from ..check.solve import Method, solve
from ..errors import LimitError
from ..limits import unlimited, within
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import Topology, marks, restrict, taxa_of
from ..trees.tree import Tree
from .core import Core
from .request import Request, resolve_keep
from .result import Branch, Drop, Loss, RepairResult
from .search import Search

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
            start, suspects = solve(protected, Method(strict))
            if start is None:
                assert suspects is not None
                return replace(
                    result, conflict=finished_conflict(trees, protected, suspects, strict)
                )
        with unlimited():
            core = Core(trees, request)
            search = Search(core.kind, core.first_supertree(start), seed, unit)
        try:
            with suppress(LimitError, KeyboardInterrupt):
                search.run()
        except (MemoryError, OSError) as error:
            warning = (f"the search stopped early: {str(error) or 'memory ran out'}",)
            result = replace(result, warnings=result.warnings + warning)

    (cost, supertree), lower = search.best, search.lower
    with unlimited():
        return replace(
            _with_repair(result, trees, *core.lift(supertree)),
            cost=weak.in_units(cost, unit),
            lower_bound=weak.in_units(lower, unit),
            optimal=lower == cost,
        )


def _with_repair(
    result: RepairResult,
    trees: TreeCollection,
    supertree: Topology,
    left: list[Tree | None],
    collapsed: list[list[int]],
) -> RepairResult:
    table = trees.table
    repaired = tuple(tree for tree in left if tree and tree.topology.leaf_count() > table.rooted)
    shapes = [tree.topology for tree in repaired]
    taxa = taxa_of(shapes)
    supertree = finished_supertree(
        restrict(supertree, marks(taxa, table.size)), shapes, result.strict
    )
    result = replace(
        result,
        supertree=Tree(table, supertree),
        repaired=repaired,
        per_tree=tuple(map(_loss, range(1, len(trees) + 1), trees, left)),
    )
    if result.drop == "trees":
        return replace(result, dropped=tuple(loss.tree for loss in result.per_tree if loss.dropped))
    if result.drop == "taxa":
        return replace(result, dropped=table.named(set(range(table.size)).difference(taxa)))
    sides = (table.branch_sides(tree.topology) for tree in trees)
    branches = (
        Branch(number, table.named(side(node)))
        for number, (side, nodes) in enumerate(zip(sides, collapsed, strict=True), 1)
        for node in nodes
    )
    return replace(result, dropped=tuple(branches))


def _loss(number: int, tree: Tree, left: Tree | None) -> Loss:
    before = tree.topology
    if left is None:
        return Loss(number, before.split_count(), (), True)
    taxa = tree.table.named(set(before.leaves()).difference(left.topology.leaves()))
    return Loss(number, before.split_count() - left.topology.split_count(), taxa, False)
