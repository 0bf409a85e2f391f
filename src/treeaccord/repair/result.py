"""What :func:`treeaccord.repair` returns."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..check.result import Conflict
from ..forced.hint import Hint
from ..limits import without_cycle_collection
from ..trees.collection import Result, TreeCollection
from ..trees.support import Note
from ..trees.tree import Tree

Drop = Literal["branches", "taxa", "trees"]

_NAMES_SHOWN = 10


class Branch(NamedTuple):
    """An input branch: its tree's number, and its smaller side (its clade, if rooted)."""

    tree: int
    side: tuple[str, ...]


Dropped = tuple[int, ...] | tuple[str, ...] | tuple[Branch, ...]


class Loss(NamedTuple):
    """What one input tree lost."""

    tree: int
    branches: int
    taxa: tuple[str, ...]
    dropped: bool


@dataclass(frozen=True)
class RepairConsensus:
    """What all the least repairs share.

    Attributes
    ----------
    tree
        The firm branches: those in every binary supertree of least cost. When taxa or trees are
        dropped, it lacks the taxa that some least repair was seen to lose; None if that is all.
    proved
        If false, all of this holds only for the repairs that were seen.
    pruned
        The taxa that were left out to gain branches.
    repairs
        How many different least repairs were seen. There may be far more.
    reason
        What stopped the search early. If `proved` is true all the same, more branches may be firm.
    hint
        None, or a few ``taxa`` whose pruning would ``gain`` many branches.
    always, sometimes
        The taxa, or the trees by number, that go in every least repair; and those only in some.
    """

    tree: Tree | None
    proved: bool
    pruned: tuple[str, ...]
    repairs: int
    reason: str | None
    hint: Hint | None
    always: tuple[int, ...] | tuple[str, ...] = ()
    sometimes: tuple[int, ...] | tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "tree": self.tree and self.tree.newick(),
            "proved": self.proved,
            "pruned": list(self.pruned),
            "repairs": self.repairs,
            "reason": self.reason,
            "hint": self.hint and self.hint.to_dict(),
            "always": list(self.always),
            "sometimes": list(self.sometimes),
        }


@dataclass(frozen=True)
class RepairResult(Result):
    """A valid repair, and how far from the least it can be.

    If the protected trees or taxa conflict there is no repair: the result is then false, and has
    only a ``conflict``.

    Attributes
    ----------
    drop, strict, weight, tree_weights, ranked
        What was asked for.
    inputs
        The trees before the repair.
    dropped
        Tree numbers, taxon names, or branches as ``(tree, side)``.
    cost, lower_bound
        How many were dropped, or their total weight; and a proved bound on the least possible.
    optimal
        Whether the two meet.
    reason
        If they do not, what ended the search.
    tied
        Whether another repair is as good; None if that is not known.
    consensus
        If asked for, a :class:`RepairConsensus`.
    supertree
        A verified supertree of what is left.
    repaired
        The input trees that are left, with their names, lengths and support.
    per_tree
        For each input: ``tree``, how many ``branches`` and which ``taxa`` it lost, and whether it
        was ``dropped``.
    """

    drop: Drop
    strict: bool
    weight: str | None
    inputs: TreeCollection = field(repr=False)
    dropped: Dropped = ()
    cost: float | None = None
    lower_bound: float | None = None
    optimal: bool = False
    supertree: Tree | None = None
    conflict: Conflict | None = None
    repaired: tuple[Tree, ...] = ()
    per_tree: tuple[Loss, ...] = ()
    reason: str | None = None
    tree_weights: tuple[float, ...] | None = None
    ranked: bool = False
    tied: bool | None = None
    consensus: RepairConsensus | None = None

    def __bool__(self) -> bool:
        return self.supertree is not None

    def _votes_on(self, tree: Tree) -> dict[int, tuple[int, int, int]]:
        from ..trees.votes import count_votes

        shape = tree.topology
        pro, contra = count_votes(shape, self.inputs.topologies())
        return {
            n: (pro[n], contra[n], self.trees - pro[n] - contra[n]) for n in shape.inner_branches()
        }

    @cached_property
    def _votes(self) -> dict[int, tuple[int, int, int]]:
        return self._votes_on(self.supertree) if self.supertree else {}

    def labelled(self, tree: Tree) -> Tree:
        votes = self._votes if tree is self.supertree else self._votes_on(tree)
        notes = {node: Note("/".join(map(str, own)), "") for node, own in votes.items()}
        return replace(tree, notes=notes)

    @property
    def labelled_supertree(self) -> Tree | None:
        """The supertree with ``support/contradict/silent`` on each branch, counted in inputs."""
        return self.supertree and self.labelled(self.supertree)

    def _branches(self) -> list[dict[str, Any]]:
        if self.supertree is None:
            return []
        side = self.supertree.table.branch_sides(self.supertree.topology)
        return [
            {
                "side_size": len(taxa := side(node)),
                "side": list(self.supertree.table.named(taxa[:_NAMES_SHOWN])),
                **dict(zip(("support", "contradict", "silent"), own, strict=True)),
            }
            for node, own in self._votes.items()
        ]

    @without_cycle_collection()
    def to_dict(self) -> dict[str, Any]:
        labelled = self.labelled_supertree
        return super().to_dict() | {
            "drop": self.drop,
            "strict": self.strict,
            "weight": self.weight,
            "tree_weights": self.tree_weights and list(self.tree_weights),
            "ranked": self.ranked,
            "dropped": [
                {"tree": item.tree, "side": list(item.side)} if isinstance(item, Branch) else item
                for item in self.dropped
            ],
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "optimal": self.optimal,
            "reason": self.reason,
            "tied": self.tied,
            "consensus": self.consensus and self.consensus.to_dict(),
            "supertree": self.supertree and self.supertree.newick(),
            "conflict": self.conflict and self.conflict.to_dict(),
            "per_tree": [loss._asdict() | {"taxa": list(loss.taxa)} for loss in self.per_tree],
            "branches": self._branches(),
            "labelled_supertree": labelled and labelled.newick(),
        }
