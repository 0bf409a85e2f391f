"""What a result has to show, whichever command made it."""

from typing import NamedTuple

from ..check.result import CheckResult, Conflict
from ..errors import UsageError
from ..repair.result import RepairResult
from ..stand.result import ConsensusResult, CountResult
from ..trees.collection import Result
from ..trees.tree import Tree
from . import repairs, stands, verdict


class Story(NamedTuple):
    headline: str
    remarks: list[str]
    conflict: Conflict | None
    tree: Tree | None
    tree_title: str = "The supertree"


def story(result: Result) -> Story:
    if isinstance(result, CheckResult):
        return Story(
            verdict.headline(result), verdict.remarks(result), result.conflict, result.supertree
        )
    if isinstance(result, RepairResult):
        words = repairs.headline(result), repairs.remarks(result)
        return Story(*words, result.conflict, result.supertree, "The supertree of what is left")
    if isinstance(result, CountResult):
        title = "The supertree" if result.count == 1 else "One supertree, with no branch to spare"
        return Story(stands.count_headline(result), [], result.conflict, result.supertree, title)
    if isinstance(result, ConsensusResult):
        title = "The branches that all supertrees have"
        return Story(stands.consensus_headline(result), [], result.conflict, result.tree, title)
    raise UsageError("only the results of check, repair, count and consensus can be drawn")
