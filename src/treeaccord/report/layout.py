"""Where to hang a tree so that a drawing shows its splits."""

from collections.abc import Sequence

from ..trees.topology import Ints, Topology
from ..trees.tree import Tree


def balanced(tree: Tree, outgroup: Sequence[str] | None = None) -> tuple[Topology, Ints | range]:
    """Like :meth:`Tree.drawn`, but with no root or outgroup it hangs from its central branch."""
    if outgroup:
        return tree.drawn(outgroup)
    shape = tree.topology
    if tree.table.rooted or not shape.split_count():
        return tree.drawn()
    ends = shape.ends()
    central = min(
        shape.inner_branches(), key=lambda node: abs(2 * (ends[node] - node) - shape.size)
    )
    return tree.rooted_on(central)
