"""Where to hang a tree so that a drawing shows its splits."""

from ..trees.topology import Ints, Topology
from ..trees.tree import Tree


def balanced(tree: Tree) -> tuple[Topology, Ints | range]:
    """Like :meth:`Tree.drawn`, but an unrooted tree hangs from its most central inner branch."""
    shape = tree.topology
    if tree.table.rooted or not shape.split_count():
        return tree.drawn()
    ends = shape.ends()
    central = min(
        shape.inner_branches(), key=lambda node: abs(2 * (ends[node] - node) - shape.size)
    )
    return tree.rooted_on(central)
