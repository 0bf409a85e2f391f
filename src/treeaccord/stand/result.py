"""What :func:`treeaccord.count` and :func:`treeaccord.consensus` return."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ..check.result import Conflict
from ..forced.hint import Hint
from ..trees.collection import Result
from ..trees.tree import Tree
from ..wording import counted


def digits(number: int) -> str:
    """All the digits of a number. `str` refuses more than a few thousand."""
    return f"{Decimal(number):f}"


def roughly(number: int) -> str:
    """A number in short. Digits are cut off, not rounded, so a lower bound stays one."""
    text = digits(number)
    return f"{number:,}" if len(text) <= 15 else f"{text[0]}.{text[1:3]} x 10^{len(text) - 1}"


class Suggestion(NamedTuple):
    """A cell to sequence, and the count with it and with those suggested before it."""

    taxon: str
    locus: str
    count: int  # type: ignore[assignment]


@dataclass(frozen=True, repr=False)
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
    suggestions
        If asked for: ``(taxon, locus, count)``, in the order in which they were chosen.
    """

    count: int = field(repr=False)
    exact: bool
    supertree: Tree | None = None
    conflict: Conflict | None = None
    reason: str | None = None
    suggestions: tuple[Suggestion, ...] | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.count > 0

    def brief(self) -> str:
        return roughly(self.count) if self.exact else f"at least {roughly(self.count)}"

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "count": digits(self.count),
            "exact": self.exact,
            "suggestions": [
                own._asdict() | {"count": digits(own.count)} for own in self.suggestions or ()
            ],
            "conflict": self.conflict and self.conflict.to_dict(),
            "reason": self.reason,
        }


class Wanderer(NamedTuple):
    """A taxon, and on how many branches of one supertree it could sit with the rest unmoved."""

    taxon: str
    placements: int


class Share(NamedTuple):
    """A branch by its smaller side (its clade, if rooted), and how many supertrees have it."""

    side: tuple[str, ...]
    share: Fraction


@dataclass(frozen=True, repr=False)
class ConsensusResult(Result):
    """The branches that all binary supertrees have, or most. It is true only if there is a `tree`.

    Attributes
    ----------
    tree
        The consensus; None if the trees conflict or a limit was reached.
    partial
        At a limit: the branches that were proved by then to be in every supertree.
    count
        The number of binary supertrees; None unless they could be counted in two seconds.
    majority, shares
        Whether the majority was asked for; and then ``(side, share)`` for each of its branches
        that some supertree lacks, with the share as a fraction.
    pruned
        The taxa that were left out.
    hint
        None, or a few ``taxa`` whose pruning would ``gain`` many branches.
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
    partial: Tree | None = None
    majority: bool = False
    shares: tuple[Share, ...] = field(default=(), repr=False)
    pruned: tuple[str, ...] = ()
    hint: Hint | None = None

    def __bool__(self) -> bool:
        return self.tree is not None

    def brief(self) -> str:
        if self.tree is None:
            return "incompatible" if self.conflict else "unknown"
        return counted(self.tree.topology.split_count(), "inner branch")

    def to_dict(self) -> dict[str, Any]:
        """The object that ``--json`` prints."""
        return super().to_dict() | {
            "tree": self.tree and self.tree.newick(),
            "count": None if self.count is None else digits(self.count),
            "partial": self.partial and self.partial.newick(),
            "majority": self.majority,
            "shares": [
                {"side": list(side), "share": "/".join(map(digits, share.as_integer_ratio()))}
                for side, share in self.shares
            ],
            "pruned": list(self.pruned),
            "hint": self.hint and self.hint.to_dict(),
            "uncertain": [wanderer._asdict() for wanderer in self.uncertain],
            "conflict": self.conflict and self.conflict.to_dict(),
            "reason": self.reason,
        }
