"""Where to hang a tree so that a drawing shows its splits."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..trees.topology import Ints, Sides, Topology, ints
from ..trees.tree import Tree

_SHORTEST, _LONGEST = 1e-200, 1e200
"""A tree whose total length is beyond these cannot be scaled in floats, and is drawn without."""


def balanced(tree: Tree, outgroup: Sequence[str] | None = None) -> tuple[Topology, Ints | range]:
    """Like :meth:`Tree.drawn`, but with no root or outgroup it hangs from its central branch."""
    if outgroup:
        return tree.drawn(outgroup)
    shape = tree.topology
    if tree.table.rooted or tree.taxonomy or not shape.split_count():
        return tree.drawn()
    ends = shape.ends()
    imbalance = {node: abs(2 * (ends[node] - node) - shape.size) for node in shape.inner_branches()}
    return tree.rooted_on(min(imbalance, key=imbalance.__getitem__))


class Ladder(NamedTuple):
    """A rooted tree whose smaller clades come first."""

    shape: Topology
    branch: list[int]
    """For each node, the unrooted tree's branch above it."""
    lengths: list[float] | None
    """Unless most inner branches lack one. NaN where it is unknown."""


def ladderised(
    tree: Tree, outgroup: Sequence[str] | None, root: tuple[int, float] | None = None
) -> Ladder:
    """The tree to draw. With no outgroup it may hang from `root`: a branch, and how far up it."""
    shape, branch = balanced(tree, outgroup) if outgroup or not root else tree.rooted_on(root[0])
    children, sides = shape.children(), Sides(shape)
    size = [len(sides.span(node)) for node in range(shape.size)]
    order, parent, todo = list[int](), ints(), [(0, -1)]
    while todo:
        node, above = todo.pop()
        todo += [(own, len(order)) for own in sorted(children[node], key=size.__getitem__)[::-1]]
        order.append(node)
        parent.append(above)
    taxon = ints(shape.taxon[node] for node in order)
    ladder = Ladder(Topology(parent, taxon), [branch[node] for node in order], lengths=None)
    return ladder._replace(lengths=_lengths(tree, ladder, root))


def _lengths(tree: Tree, ladder: Ladder, root: tuple[int, float] | None) -> list[float] | None:
    """The length to draw above each node; None if too many are unknown to draw to scale."""
    if tree.lengths is None or ladder.shape.size < 3:
        return None
    given = [math.nan, *(tree.lengths[own] for own in ladder.branch[1:])]
    lengths = [max(0, own) if math.isfinite(own) else math.nan for own in given]
    inner = [lengths[node] for node in ladder.shape.inner_branches()]
    total = sum(own for own in lengths if own > 0)
    if 2 * sum(map(math.isnan, inner)) > len(inner) or not _SHORTEST < total < _LONGEST:
        return None
    halves = [node for node, above in enumerate(ladder.shape.parent) if above == 0]
    if len({ladder.branch[node] for node in halves}) == 1:
        cut = ladder.branch[1]
        share = root[1] if root and root[0] == cut else 0.5
        for node, own in zip(halves, tree.root_shares(ladder.shape, cut, share), strict=True):
            lengths[node] *= own
    return lengths
