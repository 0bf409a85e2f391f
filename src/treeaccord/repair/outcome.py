"""From the best supertree to what the user is told, with the last verification."""

from typing import NamedTuple

from ..check.evidence import finished_supertree
from ..trees.collection import TreeCollection
from ..trees.topology import Topology, marks, restrict, taxa_of
from ..trees.tree import Tree
from .branches import Branches
from .kind import Kind
from .result import Branch, Loss
from .whole_trees import WholeTrees


class Outcome(NamedTuple):
    dropped: tuple[int, ...] | tuple[str, ...] | tuple[Branch, ...]
    supertree: Tree
    repaired: tuple[Tree, ...]
    per_tree: tuple[Loss, ...]


def outcome(trees: TreeCollection, kind: Kind, supertree: Topology) -> Outcome:
    table = trees.table
    left: list[Tree | None]
    dropped: tuple[int, ...] | tuple[str, ...] | tuple[Branch, ...]
    if isinstance(kind, Branches):
        lost = kind.lost(supertree)
        left = [tree.collapsed(nodes) for tree, nodes in zip(trees, lost, strict=True)]
        sides = (table.branch_sides(tree.topology) for tree in trees)
        dropped = tuple(
            Branch(number, table.named(side(node)))
            for number, (side, nodes) in enumerate(zip(sides, lost, strict=True), 1)
            for node in nodes
        )
    elif isinstance(kind, WholeTrees):
        gone = set(kind.lost(supertree, kind.trees))
        left = [None if index in gone else tree for index, tree in enumerate(trees)]
        dropped = tuple(sorted(index + 1 for index in gone))
    else:
        keep = marks(supertree.leaves(), table.size)
        left = [tree.restricted(keep) for tree in trees]
        dropped = table.named(taxon for taxon in range(table.size) if not keep[taxon])

    repaired = tuple(tree for tree in left if tree and tree.topology.leaf_count() > table.rooted)
    shapes = [tree.topology for tree in repaired]
    supertree = restrict(supertree, table.flags(set(taxa_of(shapes)) - {table.root}))
    per_tree = tuple(map(_loss, range(1, len(trees) + 1), trees, left))
    return Outcome(
        dropped, Tree(table, finished_supertree(supertree, shapes, kind.strict)), repaired, per_tree
    )


def _loss(number: int, tree: Tree, left: Tree | None) -> Loss:
    before = tree.topology
    if left is None:
        return Loss(number, before.split_count(), (), True)
    taxa = tree.table.named(set(before.leaves()).difference(left.topology.leaves()))
    return Loss(number, before.split_count() - left.topology.split_count(), taxa, False)
