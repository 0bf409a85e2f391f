"""Checks the shape of a tree with fitted lengths or ages. The numbers are not checked."""

from collections.abc import Iterator

from ..trees.collection import TreeCollection
from ..trees.splits import Restrictor, displays
from .saved import Saved

KEYS = ("lengths", "ages")


def scaling_problems(saved: Saved, rooted: bool) -> Iterator[str]:
    """Is it the tree that the result's other claims are about?"""
    for key in filter(saved.content.get, KEYS):
        cut = next(filter(saved.content.get, ("backed", "consensus")), None)
        plain = saved.part(cut) if cut else saved
        tree = saved.tree(
            plain.get("supertree" if "supertree" in plain.content else "tree", str), rooted
        )
        own = TreeCollection(tree.table, (tree,))
        shape, strangers = saved.shape(saved.part(key).get("tree", str), own)
        is_as_large = not strangers and shape.size == tree.topology.size
        if not is_as_large or not displays(Restrictor(shape), tree.topology, strict=True):
            yield f"the tree with {key} has other taxa or branches than the result's own"
