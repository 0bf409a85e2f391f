"""Puts a tree's own taxa into a supertree that fits the rest of that tree.

Without those taxa, each branch of the tree is a path of it, with subtrees hanging from the path.
The supertree has a branch with the same split. Subdividing that branch makes room for the subtrees
in their order, and changes nothing among the taxa that were there.
"""

from collections.abc import Iterable

from ..limits import checkpoint
from ..trees.splits import Restrictor, match_splits
from ..trees.topology import Ints, Topology, from_parents, ints, rooted_at
from ._graft import Growing


def graft(supertree: Topology, trees: Iterable[Topology]) -> Topology:
    """The supertree with the trees' other taxa, each of which is in just one of them."""
    restrictor = Restrictor(supertree)
    # One more node on top gives every node, even the root, a branch to subdivide.
    top, parent = supertree.size, supertree.parent + ints([-1])
    parent[0] = top if top else -1
    growing = Growing(parent, supertree.taxon + ints([-1]))
    for tree in trees:
        checkpoint()
        shared, origin = restrictor.induce(tree.taxon)
        growing.begin(tree.size + 1)
        if shared.size:
            tree, _ = rooted_at(tree, tree.taxon.index(shared.leaves()[0]), on_branch=True)
            _place_skeleton(tree, shared, origin, growing)
        growing.add_the_rest(*tree, top)
    return from_parents(*growing.tree())


def _place_skeleton(tree: Topology, shared: Topology, origin: Ints, growing: Growing) -> None:
    """Find or make a supertree node for each node of `tree` that has a shared taxon below it.

    `tree` is rooted next to the first leaf of `shared`, the supertree on the shared taxa.
    """
    first = shared.taxon.index(shared.leaves()[0])
    skeleton, in_tree = Restrictor(tree).induce(shared.taxon)
    growing.put(in_tree[skeleton.taxon.index(shared.taxon[first])], origin[first])
    if shared.size == 1:
        growing.put(0, growing.subdivide(origin[0]))
        return
    theirs = rooted_at(shared, first, on_branch=True)
    matches = match_splits(skeleton, theirs[0])
    growing.put_skeleton(tree, (skeleton, in_tree), theirs, matches, origin, first)
    growing.put(0, origin[first])
