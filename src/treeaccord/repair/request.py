"""Turns the user's options into a kind, or says why they make no sense."""

from collections.abc import Iterable

from ..errors import UsageError
from ..trees.collection import TreeCollection
from ..trees.taxa import name_key
from .branches import Branches
from .result import Drop
from .rogues import Rogues
from .whole_trees import WholeTrees


def kind_for(
    trees: TreeCollection,
    drop: Drop,
    strict: bool,
    weights: list[dict[int, int]] | None,
    keep: Iterable[str | int],
) -> Branches | Rogues | WholeTrees:
    shapes = trees.topologies()
    indices, taxa = _resolve(trees, keep, drop)
    if drop == "taxa":
        taxa.update(*(shapes[index].leaves() for index in indices))
        if trees.table.root is not None:
            taxa.add(trees.table.root)
        return Rogues(shapes, strict, trees.table.size, taxa)
    if drop == "trees":
        return WholeTrees(shapes, strict, indices)
    weights = weights or [dict.fromkeys(shape.inner_branches(), 1) for shape in shapes]
    return Branches(shapes, weights, indices)


def trees_called(trees: TreeCollection, word: str | int) -> list[int]:
    """The indices of the trees with this number, or else with this name or from this file."""
    text = str(word)
    if text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= len(trees):
        return [int(text) - 1]
    return [
        index
        for index, tree in enumerate(trees)
        if isinstance(word, str)
        and word
        and (name_key(word) == name_key(tree.name) or word == tree.source)
    ]


def _resolve(
    trees: TreeCollection, keep: Iterable[str | int], drop: Drop
) -> tuple[set[int], set[int]]:
    """A word that names both a taxon and a tree means the one that is being dropped."""
    indices: set[int] = set()
    taxa: set[int] = set()
    for word in keep:
        taxon = trees.table.find(word) if isinstance(word, str) else None
        if taxon is not None and drop == "taxa":
            taxa.add(taxon)
        elif called := trees_called(trees, word):
            indices.update(called)
        elif taxon is not None:
            raise UsageError(
                f"{word!r} is a taxon, and only trees can be kept when dropping {drop}"
            )
        else:
            raise UsageError(
                f"cannot keep {word!r}: no taxon has that name, and no tree that name or number"
            )
    return indices, taxa
