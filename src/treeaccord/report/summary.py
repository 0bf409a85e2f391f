"""The parts of any result that a figure or a page shows: its words, and its conflict or tree."""

from typing import NamedTuple

from ..check.result import CheckResult, Conflict
from ..errors import UsageError
from ..repair.result import RepairResult
from ..stand.result import ConsensusResult, CountResult
from ..trees.collection import Result
from ..trees.tree import Tree
from .text import repair, stand, verdict


class Summary(NamedTuple):
    headline: str
    remarks: list[str]
    conflict: Conflict | None
    tree: Tree | None
    tree_title: str = "The supertree"


def summary(result: Result) -> Summary:
    if isinstance(result, CheckResult):
        return Summary(
            verdict.headline(result), verdict.remarks(result), result.conflict, result.supertree
        )
    if isinstance(result, RepairResult):
        words = repair.headline(result), repair.remarks(result)
        return Summary(*words, result.conflict, result.supertree, "The supertree of what is left")
    if isinstance(result, CountResult):
        title = "The supertree" if result.count == 1 else "One supertree, with no branch to spare"
        return Summary(stand.count_headline(result), [], result.conflict, result.supertree, title)
    if isinstance(result, ConsensusResult):
        title = "The branches that all supertrees have"
        return Summary(stand.consensus_headline(result), [], result.conflict, result.tree, title)
    raise UsageError("only the results of check, repair, count and consensus can be drawn")
