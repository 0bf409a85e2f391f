"""The main question: does one tree display them all?"""

from ..engine import Tally
from ..errors import LimitError
from ..io.reading import Trees, as_collection
from ..limits import within
from ..trees.tree import Tree
from .evidence import finished_conflict, finished_supertree
from .result import CheckResult, Stats, Verdict
from .solve import solve


def check(trees: Trees, *, strict: bool = False, time_limit: float | None = None) -> CheckResult:
    """Decide whether one tree displays all the trees."""
    trees = as_collection(trees)
    shapes, tally = trees.topologies(), Tally()
    verdict: Verdict = "unknown"
    supertree = conflict = reason = None
    try:
        with within(time_limit):
            found, suspects = solve(shapes, strict, tally)
            if found is not None:
                supertree = Tree(trees.table, finished_supertree(found, shapes, strict))
                verdict = "compatible"
            else:
                assert suspects
                conflict = finished_conflict(trees, shapes, suspects, strict)
                verdict = "incompatible"
    except LimitError as error:
        reason = str(error)
    stats = Stats(tally.rounds, tally.clauses)
    return CheckResult(
        *trees.header(), verdict, strict, tally.engine, supertree, conflict, reason, stats
    )
