"""One repair from start to finish."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ..check.evidence import finished_conflict
from ..check.solve import Method, solve
from ..errors import LimitError
from ..limits import unlimited, within
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import Topology
from .kind import Kind
from .outcome import outcome
from .request import kind_for
from .result import Drop, RepairResult
from .rogues import Rogues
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
    weights, unit = None, 1
    if weight is not None:
        values = weak.supports(trees)
        weights, unit = weak.support_weights(trees, values), weak.WEIGHT_UNIT
        warning = weak.unsupported_warning(trees, values, "counted as fully supported")
        trees = replace(trees, warnings=trees.warnings + warning)
    kind = kind_for(trees, drop, strict, weights, keep)
    nothing = RepairResult(
        *trees.header(), drop, strict, weight, (), None, None, False, None, None, (), (), trees
    )

    with within(time_limit):
        protected = kind.protected()
        # Without a supertree of what is protected there is no answer, so that gets some more time.
        with unlimited(), within(None if time_limit is None else time_limit + _GRACE):
            start, suspects = solve(protected, Method(strict))
            if start is None:
                assert suspects is not None
                return replace(
                    nothing, conflict=finished_conflict(trees, protected, suspects, strict)
                )
            search = Search(kind, _first_supertree(kind, start), seed, unit)
        try:
            with suppress(LimitError, KeyboardInterrupt):
                search.run()
        except (MemoryError, OSError) as error:
            warning = (f"the search stopped early: {str(error) or 'memory ran out'}",)
            nothing = replace(nothing, warnings=nothing.warnings + warning)

    (cost, supertree), lower = search.best, search.lower
    with unlimited():
        dropped, tree, repaired, per_tree = outcome(trees, kind, supertree)
    return replace(
        nothing,
        dropped=dropped,
        cost=cost / unit if cost % unit else cost // unit,
        lower_bound=lower / unit if lower % unit else lower // unit,
        optimal=lower == cost,
        supertree=tree,
        repaired=repaired,
        per_tree=per_tree,
    )


def _first_supertree(kind: Kind, of_protected: Topology) -> Topology:
    """If nothing is protected, the largest tree can stay whole."""
    if isinstance(kind, Rogues) or of_protected.leaf_count() > 3:
        return of_protected
    return max(kind.trees, key=lambda tree: tree.size)
