"""Tips that name higher taxa give way to their members."""

from array import array
from dataclasses import replace

from ...errors import UsageError
from ...limits import checkpoint
from ...trees.collection import Replaced, TreeCollection
from ...trees.topology import ints, preorder, star, tidy
from ...trees.tree import Tree
from ...wording import excerpt
from ..names.relabel import with_names


def with_members(trees: TreeCollection, replaced: Replaced) -> TreeCollection:
    """The trees with those tips replaced. Of nested taxa, the lower comes first in `replaced`."""

    def number(name: str) -> int:
        if (taxon := trees.table.find(name)) is None:
            raise UsageError(f"the result's taxonomy has {excerpt(name)}, which is in no tree")
        return taxon

    members = {number(name): list(map(number, own)) for name, own in replaced}
    if members:
        trees = replace(trees, trees=tuple(_with_members(tree, members) for tree in trees))
        trees = with_names(trees, trees.taxa)
    return replace(trees, edits=replace(trees.edits, replaced=replaced))


def _with_members(tree: Tree, members: dict[int, list[int]]) -> Tree:
    """Members hang from the tip's parent one by one. Those that the tree has stay in place."""
    checkpoint()
    present = set(tree.topology.leaves())
    if not (higher := [taxon for taxon in members if taxon in present]):
        return tree
    if tree.topology.size == 1:
        return replace(tree, topology=star(members[higher[0]]), lengths=None, reach=None)
    parent, taxon = tree.topology.parent[:], tree.topology.taxon[:]
    old, leaf_of = list(range(len(parent))), {own: node for node, own in enumerate(taxon)}
    for own in sorted(higher, key=lambda own: len(members[own])):
        leaf, new = leaf_of[own], [member for member in members[own] if member not in present]
        present.update(new)
        taxon[leaf] = -1
        taxon.extend(new)
        parent += ints([parent[leaf]]) * len(new)
        old += [leaf] * len(new)
    shape, origin = preorder(parent, taxon)
    lengths, reach = (
        own and array("d", [own[old[node]] for node in origin])
        for own in (tree.lengths, tree.reach)
    )
    notes = {new: tree.notes[node] for new, node in enumerate(origin) if node in tree.notes}
    moved = replace(tree, topology=shape, lengths=lengths, notes=notes, reach=reach)
    return moved.reshaped(*tidy(shape))
