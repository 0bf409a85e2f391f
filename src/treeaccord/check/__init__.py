"""The main question: does one tree display them all?"""

from typing import get_args

from ..engine import Fit, Tally
from ..errors import LimitError, UsageError
from ..io import Trees, as_collection
from ..limits import unlimited, why_stopped, within
from ..scaling import scaling_of
from ..trees.collection import TreeCollection
from ..trees.tree import Tree
from .evidence import finished_conflict, finished_supertree
from .result import CheckResult, Conflict, Stats, Verdict
from .solve import EngineName, Method, solve


def check(
    trees: Trees,
    *,
    strict: bool = False,
    engine: EngineName = "auto",
    reduce: bool = True,
    time_limit: float | None = None,
    max_states: int | None = None,
    lengths: bool = False,
    ages: bool = False,
) -> CheckResult:
    """Decide exactly whether one tree displays all the trees.

    Parameters
    ----------
    trees
        What :func:`read` or :func:`parse` returned, or anything that :func:`parse` takes.
    strict
        Ask for agreement: a polytomy must stay a polytomy.
    engine
        ``"rooting"`` is the fastest in practice. ``"treewidth"`` takes linear time for a fixed
        number of trees. ``"auto"`` starts with the first and falls back on the second.
    reduce
        Apply the reduction rules first.
    time_limit
        Seconds until the verdict is ``"unknown"``.
    max_states
        The largest table that the treewidth engine may make; 500,000 by default.
    lengths
        Fit branch lengths to the inputs'.
    ages
        Date the tree from the inputs that are timetrees. They must have been read as rooted.

    Returns
    -------
    CheckResult
        The verdict, with a verified supertree or a minimal conflict.

    Examples
    --------
    >>> import treeaccord
    >>> result = treeaccord.check(treeaccord.parse("((A,B),(C,D),E); ((A,C),(B,D));"))
    >>> result.verdict, result.conflict.trees, result.conflict.taxa
    ('incompatible', (1, 2), ('A', 'B', 'C', 'D'))
    """
    if engine not in get_args(EngineName):
        raise UsageError(f"the engine must be auto, treewidth or rooting, not {engine!r}")
    if max_states is not None and max_states < 1:
        raise UsageError(f"the budget of states must be 1 or more, not {max_states}")
    trees = as_collection(trees)
    scaling = scaling_of(trees, lengths=lengths, ages=ages)
    tally = Tally(engine="rooting" if engine == "auto" else engine)
    verdict: Verdict = "unknown"
    supertree = conflict = None
    try:
        with within(time_limit):
            found = _evidence(trees, Method(strict, engine, reduce, max_states), tally)
        if isinstance(found, Tree):
            verdict, supertree = "compatible", found
        else:
            verdict, conflict = "incompatible", found
        reason = tally.proof
    except (LimitError, MemoryError) as error:
        reason = why_stopped(error)
    stats = Stats(
        trees_before=len(trees),
        taxa_before=trees.table.size,
        trees_after=tally.trees_left,
        taxa_after=tally.taxa_left,
        width=tally.width,
        largest_table=tally.largest_table,
        rounds=tally.rounds,
        clauses=tally.clauses,
    )
    result = CheckResult(
        *trees.header(),
        verdict,
        strict,
        tally.engine,
        supertree,
        conflict,
        reason,
        stats,
        edits=trees.edits,
    )
    return scaling.added(result, supertree, trees)


def _evidence(trees: TreeCollection, method: Method, tally: Tally) -> Tree | Conflict:
    """A verified supertree, or a minimal conflict."""
    shapes, table = trees.topologies(), trees.table
    if trees.whole is not None and method.engine == "auto":
        # The tree that the loci were cut from displays them, so no limit may hide that answer.
        tally.engine, tally.trees_left, tally.taxa_left = "coverage", len(trees), table.size
        with unlimited():
            return Tree(table, finished_supertree(trees.whole, shapes, method.strict))
    answer = solve(shapes, method, tally)
    if isinstance(answer, Fit):
        return Tree(table, finished_supertree(answer.supertree, shapes, method.strict))
    return finished_conflict(trees, shapes, answer.suspects, method.strict)
