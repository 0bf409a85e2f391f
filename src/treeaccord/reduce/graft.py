"""Puts a tree's own taxa into a supertree that fits the rest of that tree.

Without those taxa, each branch of the tree is a path of it, with subtrees hanging from the path.
The supertree has a branch with the same split. Subdividing that branch makes room for the subtrees
in their order, and changes nothing among the taxa that were there.
"""

from collections.abc import Iterable

from ..limits import checkpoint, paced
from ..trees.splits import Restrictor, match_splits
from ..trees.topology import Ints, Topology, from_parents, rooted_at


def graft(supertree: Topology, trees: Iterable[Topology]) -> Topology:
    """The taxa that the supertree lacks are in one of the trees each."""
    restrictor = Restrictor(supertree)
    # One more node on top gives every node, even the root, a branch to subdivide.
    top = supertree.size
    parent, taxon = [*supertree.parent, -1], [*supertree.taxon, -1]
    parent[0] = top if top else -1
    for tree in trees:
        checkpoint()
        shared, origin = restrictor.induce(tree.taxon)
        if shared.size:
            tree, _ = rooted_at(tree, tree.taxon.index(shared.leaves()[0]), on_branch=True)
            place = _place_skeleton(tree, shared, origin, parent)
        else:
            place = {-1: top}
        taxon += [-1] * (len(parent) - len(taxon))
        for node, above in paced(enumerate(tree.parent)):
            if node not in place:
                place[node] = len(parent)
                parent.append(place[above])
                taxon.append(tree.taxon[node])
    return from_parents(parent, taxon)


def _place_skeleton(
    tree: Topology, shared: Topology, origin: Ints, parent: list[int]
) -> dict[int, int]:
    """Find or make a supertree node for each node of `tree` that has a shared taxon below it.

    `tree` is rooted next to the first leaf of `shared`, the supertree on the shared taxa.
    """
    first = shared.taxon.index(shared.leaves()[0])
    skeleton, own = Restrictor(tree).induce(shared.taxon)
    if shared.size == 1:
        return {own[0]: origin[0], 0: _subdivide(parent, origin[0])}
    theirs, was = rooted_at(shared, first, on_branch=True)
    match, ends = match_splits(skeleton, theirs), theirs.ends()
    place = {own[skeleton.taxon.index(shared.taxon[first])]: origin[first]}
    for node in paced(range(1, skeleton.size)):
        if own[node] in place:
            continue
        # `at` has the same split in the supertree, where `lower` is the lower end of its branch.
        if skeleton.parent[node]:
            at = match[node]
            lower = max(was[at], was[theirs.parent[at]])
        else:
            at, lower = theirs.parent.index(0, 2), first
        rises = lower == was[at]
        if theirs.taxon[at] < 0 and ends[at + 1] == ends[at]:
            at += 1  # The supertree's old root, which is on the path and not at its end.
        place[own[node]] = origin[was[at]]
        path = [tree.parent[own[node]]]
        while path[-1] != own[skeleton.parent[node]]:
            path.append(tree.parent[path[-1]])
        for step in reversed(path[:-1]) if rises else path[:-1]:
            place[step] = _subdivide(parent, origin[lower])
    place[0] = origin[first]
    return place


def _subdivide(parent: list[int], node: int) -> int:
    """A new node just above this one."""
    parent.append(parent[node])
    parent[node] = len(parent) - 1
    return parent[node]
