"""What :func:`treeaccord.check` returns."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from ..trees.collection import Result
from ..trees.tree import Tree

Verdict = Literal["compatible", "incompatible", "unknown"]


@dataclass(frozen=True)
class Conflict:
    """Trees that no supertree fits, even on just these taxa.

    Attributes
    ----------
    trees
        Their numbers, from 1 in reading order.
    taxa
        The names.
    subtrees
        Those trees on those taxa, each with its ``source`` and ``name``.
    minimal
        Whether no tree and no taxon can be spared. True unless time ran out.
    """

    trees: tuple[int, ...]
    taxa: tuple[str, ...]
    subtrees: tuple[Tree, ...]
    minimal: bool

    def to_dict(self) -> dict[str, Any]:
        return {
            "trees": list(self.trees),
            "taxa": list(self.taxa),
            "subtrees": [tree.newick() for tree in self.subtrees],
            "minimal": self.minimal,
        }


@dataclass(frozen=True)
class Stats:
    """What it took to decide.

    Attributes
    ----------
    rounds, clauses
        Runs of BUILD in the rooting search, and what it learnt from them.
    """

    rounds: int
    clauses: int


@dataclass(frozen=True)
class CheckResult(Result):
    """A verdict with its evidence. It is true only if the verdict is ``"compatible"``.

    Attributes
    ----------
    verdict
        ``"compatible"``, ``"incompatible"``, or ``"unknown"`` if a limit was reached.
    strict
        Whether agreement was asked for.
    engine
        What gave the verdict.
    supertree
        For a yes: a verified supertree with no branch to spare. There may be others.
    conflict
        For a no.
    reason
        For unknown: which limit was reached.
    """

    verdict: Verdict
    strict: bool
    engine: str
    supertree: Tree | None
    conflict: Conflict | None
    reason: str | None
    stats: Stats

    def __bool__(self) -> bool:
        return self.verdict == "compatible"

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "verdict": self.verdict,
            "strict": self.strict,
            "engine": self.engine,
            "supertree": self.supertree and self.supertree.newick(),
            "conflict": self.conflict and self.conflict.to_dict(),
            "reason": self.reason,
            "stats": asdict(self.stats),
        }
