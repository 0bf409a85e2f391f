"""Does a supertree display the inputs? Restrict it to each one's taxa, and compare the splits."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import InternalError
from ..limits import checkpoint
from ..trees.collection import TreeCollection
from ..trees.splits import Restrictor, missing_splits
from ..trees.topology import Topology, marks, restrict, tidy
from ..wording import counted, listed

_BRANCHES_NAMED = 10


class Failure(NamedTuple):
    """How a supertree fails one input."""

    tree: int
    absent: list[int]
    """Its taxa that the supertree lacks."""
    given: Topology
    """The input, without those."""
    lost: list[int]
    """The branches of `given` that are not displayed."""
    shown: Topology
    """The supertree on the same taxa."""
    added: list[int]
    """For agreement: the branches of `shown` that resolve a polytomy."""


def failures(supertree: Topology, trees: Sequence[Topology], strict: bool) -> Iterator[Failure]:
    """How the supertree fails each of the trees that it does not fit."""
    restrictor = Restrictor(supertree)
    for index, tree in enumerate(trees):
        checkpoint("verifying")
        shown, _ = restrictor.induce(tree.taxon)
        absent: list[int] = []
        if shown.leaf_count() < tree.leaf_count():
            absent = sorted(set(tree.leaves()) - set(shown.leaves()))
            tree = restrict(tree, marks(shown.leaves(), max(tree.taxon) + 1))
        lost, added = missing_splits(tree, shown), []
        if strict:
            shown = tidy(shown)[0]
            if lost or shown.size != tree.size:
                added = missing_splits(shown, tree)
        if absent or lost or added:
            yield Failure(index, absent, tree, lost, shown, added)


def require_supertree(supertree: Topology, trees: Sequence[Topology], strict: bool) -> None:
    """Raise `InternalError` unless it fits. No supertree leaves the library without this."""
    if supertree.repeated_leaf() is not None:
        raise InternalError("the supertree that was found has a taxon twice")
    for failure in failures(supertree, trees, strict):
        raise InternalError(f"the supertree that was found does not fit tree {failure.tree + 1}")


def explain(failure: Failure, trees: TreeCollection) -> Iterator[str]:
    """The failure in words, a line for each of the first few branches."""
    who = trees.describe(failure.tree)
    if failure.absent:
        yield f"{who}: the supertree lacks {listed(trees.table.named(failure.absent))}"
    for shape, branches, words in (
        (failure.given, failure.lost, "the supertree does not display the branch"),
        (failure.shown, failure.added, "the supertree has a branch that this tree lacks, the one"),
    ):
        side = trees.table.branch_sides(shape)
        for branch in branches[:_BRANCHES_NAMED]:
            names = listed(trees.table.named(side(branch)))
            yield f"{who}: {words} that sets apart {names}"
        if len(branches) > _BRANCHES_NAMED:
            yield f"{who}: and likewise for {counted(len(branches) - _BRANCHES_NAMED, 'branch')}"
