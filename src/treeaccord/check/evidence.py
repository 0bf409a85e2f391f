"""Turns an engine's raw answer into evidence that is fit to show, and verifies it."""

from collections.abc import Sequence
from contextlib import suppress

from ..engine import Suspects
from ..errors import InternalError, LimitError
from ..limits import checkpoint
from ..trees.collection import TreeCollection
from ..trees.topology import Topology, restrict
from ..trees.tree import Tree
from ..verify.display import require_supertree
from .contract import least_resolved
from .pairs import clashing_pair
from .result import NO_LENGTH, Conflict
from .shrink import shrink
from .solve import Method, solve

_CONFIRMED_TAXA = 12
"""Up to here, an independent check of a conflict takes too little time to notice."""


def finished_supertree(supertree: Topology, trees: Sequence[Topology], strict: bool) -> Topology:
    checkpoint("contracting spare branches")
    supertree = least_resolved(supertree, trees)
    require_supertree(supertree, trees, strict)
    return supertree


def finished_conflict(
    trees: TreeCollection, shapes: Sequence[Topology], suspects: Suspects, strict: bool
) -> Conflict:
    """A minimal conflict of `shapes`, which stand for the trees in order."""
    if len(suspects.trees) > 2:
        with suppress(LimitError):
            suspects = clashing_pair(shapes, strict) or suspects
    (indices, taxa), minimal = shrink(
        shapes, suspects, lambda subset: solve(subset, Method(strict)), strict, trees.table.root
    )
    keep = trees.table.flags(taxa)
    subtrees = [restrict(shapes[index], keep) for index in indices]
    if len(taxa) <= _CONFIRMED_TAXA:
        _confirm(subtrees, strict)
    return Conflict(
        trees=tuple(index + 1 for index in indices),
        taxa=trees.table.named(taxa),
        subtrees=tuple(
            Tree(trees.table, subtree, trees[index].source, trees[index].name)
            for index, subtree in zip(indices, subtrees, strict=True)
        ),
        minimal=minimal,
        short_branches=() if strict else _resting_on_nothing(trees, indices, keep),
    )


def _resting_on_nothing(
    trees: TreeCollection, indices: list[int], keep: bytearray
) -> tuple[int, ...]:
    """The numbers of the trees with branches of no real length, if the conflict needs those."""
    shapes, numbers = [], []
    for index in indices:
        tree = trees[index].restricted(keep)
        lengths = tree.lengths or [NO_LENGTH] * tree.topology.size
        short = [node for node in tree.topology.inner_branches() if lengths[node] < NO_LENGTH]
        shapes.append(tree.collapsed(short).topology)
        if short:
            numbers.append(index + 1)
    with suppress(LimitError):
        if numbers and solve(shapes, Method()).supertree:
            return tuple(numbers)
    return ()


def _confirm(subtrees: list[Topology], strict: bool) -> None:
    from ..verify.quartets import Judge

    with suppress(LimitError):
        if Judge(subtrees, strict).fits():
            raise InternalError("the conflict that was found is none")
