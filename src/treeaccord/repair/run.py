"""One repair from start to finish."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from random import Random

from ..check.evidence import finished_conflict, finished_supertree
from ..check.solve import Method, solve
from ..engine import NoFit
from ..limits import (
    TimeLimitError,
    overtime,
    seconds_left,
    unlimited,
    within,
    without_cycle_collection,
)
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import NO_TREE, Topology, marks, restrict, taxa_of, weights_of, with_taxa
from ..trees.tree import Tree
from .best import Best
from .drops import drops_for
from .drops.base import Drops, Lifted
from .heuristics.merge import Merger
from .request import Request, resolve_keep
from .result import Drop, Loss, RepairResult
from .search import search

_GRACE = 1.0
"""Seconds past the limit for what no answer, or no decent one, can do without."""
_HANDING_OVER = 2e-6
"""Seconds for each input node to lift, verify and print a repair. The search leaves time for it."""


def run_repair(
    trees: TreeCollection,
    drop: Drop,
    strict: bool,
    weight: str | None,
    keep: Iterable[str | int],
    time_limit: float | None,
    seed: int,
) -> RepairResult:
    weights, unit = [weights_of([1]) * tree.topology.size for tree in trees], 1
    if weight is not None:
        values, unit = weak.supports(trees), weak.WEIGHT_UNIT
        for own, supports in zip(weights, weak.support_weights(trees, values), strict=True):
            for node, support in supports.items():
                own[node] = support
        warning = weak.unsupported_warning(trees, values, "counted as fully supported")
        trees = replace(trees, warnings=trees.warnings + warning)
    request = Request(drop, strict, weights, *resolve_keep(trees, keep, drop))
    result = RepairResult(*trees.header(), drop, strict, weight, trees)

    with within(time_limit):
        with overtime(_GRACE):
            protected = request.protected(trees)
            answer = solve(protected, Method(strict))
            if isinstance(answer, NoFit):
                conflict = finished_conflict(trees, protected, answer.suspects, strict)
                return replace(result, conflict=conflict)
        with unlimited():
            drops, rng = drops_for(trees, request), Random(seed)
        merged = _merged(drops, rng)
        with unlimited():
            start = drops.first_supertree(drops.shared.narrowed(answer.supertree), merged)
            best = Best(drops, start, unit)
            if drops.any_supertree_repairs and start is not merged:
                best.offer(merged)
        reason = None
        try:
            with overtime(min(0, _GRACE - _HANDING_OVER * sum(map(len, weights)))):
                search(drops, merged, best, rng)
        except TimeLimitError as error:
            reason = str(error)
        except KeyboardInterrupt:
            reason = "it was interrupted"
        except MemoryError:
            reason = "memory ran out"

    with unlimited(), without_cycle_collection():
        return replace(
            _with_repair(result, drops.lift(best.repair.supertree)),
            cost=weak.in_units(best.repair.cost, unit),
            lower_bound=weak.in_units(best.lower, unit),
            optimal=best.proved,
            reason=None if best.proved else reason,
        )


def _merged(drops: Drops, rng: Random) -> Topology:
    """A supertree that displays most of the branches, or else the largest tree.

    Merging large trees that have little in common is slow, and must leave time for the search.
    """
    largest = max(drops.trees, key=lambda tree: tree.size, default=NO_TREE)
    largest = with_taxa(largest, sorted(set(taxa_of(drops.trees)).difference(largest.leaves())))
    if len(drops.trees) <= 2 and not drops.any_supertree_repairs:
        return largest
    with suppress(TimeLimitError), overtime(_GRACE - max(0, min(seconds_left(), 1e6)) / 2):
        return Merger(*drops.remaining(set()), rng).unguided()
    return largest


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
