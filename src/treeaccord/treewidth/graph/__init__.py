"""The display graph: the trees side by side, with equal taxa glued together."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...limits import checkpoint, paced
from ...trees.topology import Ints, Topology, ints


class Graph(NamedTuple):
    """A display graph. Its vertices are the taxa, then each tree's inner nodes in preorder."""

    size: int
    tails: Ints
    heads: Ints
    """Edge i joins ``tails[i]`` and ``heads[i]``."""

    def edges(self) -> Iterator[tuple[int, int]]:
        return zip(self.tails, self.heads, strict=True)

    def neighbours(self) -> list[list[int]]:
        neighbours: list[list[int]] = [[] for _ in range(self.size)]
        for tail, head in paced(self.edges()):
            neighbours[tail].append(head)
            neighbours[head].append(tail)
        return neighbours


def glue(trees: Sequence[Topology], taxa: int) -> Graph:
    """The display graph of trees on taxa below `taxa`."""
    size, tails, heads = taxa, ints(), ints()
    pairs = set()
    for tree in trees:
        checkpoint()
        vertex = tree.taxon[:]
        if tree.size == 3:  # Two taxa are one edge, which other such trees may repeat.
            pairs.add(tuple(sorted(tree.leaves())))
            continue
        for node, taxon in paced(enumerate(tree.taxon)):
            if taxon < 0:
                vertex[node] = size
                size += 1
        tails.extend([vertex[above] for above in tree.parent[1:]])
        heads.extend(vertex[1:])
    for one, other in sorted(pairs):
        tails.append(one)
        heads.append(other)
    return Graph(size, tails, heads)
