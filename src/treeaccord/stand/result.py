"""What :func:`treeaccord.count` and :func:`treeaccord.consensus` return."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from ..check.result import Conflict
from ..trees.collection import Result
from ..trees.tree import Tree


def digits(number: int) -> str:
    """`str` refuses integers of more than a few thousand digits."""
    return f"{Decimal(number):f}"


@dataclass(frozen=True)
class CountResult(Result):
    """How many binary supertrees there are.

    Attributes
    ----------
    count
        An integer of any size. ``to_dict()["count"]`` has its digits, however many.
    exact
        False if a limit was reached; `count` is then a lower bound.
    supertree
        One supertree with no branch to spare, if there is any.
    conflict
        Why the count is 0.
    reason
        Which limit was reached.
    """

    count: int = field(repr=False)
    exact: bool
    supertree: Tree | None = None
    conflict: Conflict | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.count > 0

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "count": digits(self.count),
            "exact": self.exact,
            "conflict": self.conflict and self.conflict.to_dict(),
            "reason": self.reason,
        }


class Wanderer(NamedTuple):
    """A taxon, and on how many branches of one supertree it could sit with the rest unmoved."""

    taxon: str
    placements: int


@dataclass(frozen=True)
class ConsensusResult(Result):
    """The branches that every binary supertree has. It is true only if there is a `tree`.

    Attributes
    ----------
    tree
        The strict consensus; None if the trees conflict or a limit was reached.
    count
        The number of binary supertrees; None if a limit was reached.
    uncertain
        The taxa that can move by themselves, as ``(taxon, placements)``, the freest first.
    conflict, reason
        Why there is no tree.
    """

    tree: Tree | None
    count: int | None = field(repr=False)
    uncertain: tuple[Wanderer, ...] = ()
    conflict: Conflict | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.tree is not None

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "tree": self.tree and self.tree.newick(),
            "count": None if self.count is None else digits(self.count),
            "uncertain": [wanderer._asdict() for wanderer in self.uncertain],
            "conflict": self.conflict and self.conflict.to_dict(),
            "reason": self.reason,
        }
