"""What :func:`treeaccord.check` returns."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from ..scaling.result import Scalable
from ..trees.tree import Tree
from ..wording import counted, listed

Verdict = Literal["compatible", "incompatible", "unknown"]

NO_LENGTH = 1e-5
"""Tree searches give a branch that the data do not resolve a length below this."""


@dataclass(frozen=True, repr=False)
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
    short_branches
        If it would go with the branches of next to no length: the trees that have those.
    """

    trees: tuple[int, ...]
    taxa: tuple[str, ...]
    subtrees: tuple[Tree, ...]
    minimal: bool
    short_branches: tuple[int, ...] = ()

    def __repr__(self) -> str:
        return f"<Conflict of trees {listed(self.trees, 5)} on {counted(len(self.taxa), 'taxon')}>"

    def to_dict(self) -> dict[str, Any]:
        return {
            "trees": list(self.trees),
            "taxa": list(self.taxa),
            "subtrees": [tree.newick() for tree in self.subtrees],
            "minimal": self.minimal,
            "short_branches": list(self.short_branches),
        }


@dataclass(frozen=True)
class Stats:
    """What it took to decide.

    Attributes
    ----------
    trees_before, taxa_before, trees_after, taxa_after
        k and n before and after the reduction rules. A root counts as a taxon.
    width, largest_table
        Of the treewidth engine's decomposition, and in states; None if it did not run.
    rounds, clauses
        Runs of BUILD in the rooting search, and what it learnt from them.
    """

    trees_before: int = 0
    taxa_before: int = 0
    trees_after: int | None = None
    taxa_after: int | None = None
    width: int | None = None
    largest_table: int | None = None
    rounds: int = 0
    clauses: int = 0


@dataclass(frozen=True, repr=False)
class CheckResult(Scalable):
    """A verdict with its evidence. It is true only if the verdict is ``"compatible"``.

    Attributes
    ----------
    verdict
        ``"compatible"``, ``"incompatible"``, or ``"unknown"`` if a limit was reached.
    strict
        Whether agreement was asked for.
    engine
        What gave the verdict: ``"rooting"``, ``"treewidth"`` or ``"pairs"``; or ``"coverage"``, for
        the loci of one given tree.
    supertree
        For a yes: a verified supertree with no branch to spare. There may be others.
    conflict
        For a no.
    reason
        For unknown, which limit was reached. For a no, whether the treewidth alone showed it.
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

    def brief(self) -> str:
        return self.verdict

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
