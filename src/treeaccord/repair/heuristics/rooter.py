"""Roots trees as a supertree suggests, so that BUILD can take them."""

from collections.abc import Iterable, Sequence

from ...limits import checkpoint
from ...rooting.guess import guess_place
from ...trees.splits import Restrictor
from ...trees.topology import Ints, Topology, occurrences, rooted_at


class Rooter:
    """All roots lie toward the *pivot*, the taxon that is in most of the trees."""

    def __init__(self, trees: Sequence[Topology]) -> None:
        self._trees, counts = trees, occurrences(tree for tree in trees if tree.split_count())
        self.taxa = len(counts)
        self.pivot = counts.index(max(counts)) if counts else 0

    def at_pivot(self, guide: Topology) -> Topology:
        leaf = guide.leaf_of(self.pivot)
        if leaf is None or guide.size <= 2:
            return guide
        return rooted_at(guide, leaf, on_branch=True)[0]

    def rooted(self, indices: Iterable[int], guide: Topology) -> tuple[list[Topology], list[Ints]]:
        """Some of the trees, each rooted at a node; and the old numbers of their nodes."""
        restrictor, trees, origins = Restrictor(self.at_pivot(guide)), [], []
        for tree in map(self._trees.__getitem__, indices):
            checkpoint()
            if (leaf := tree.leaf_of(self.pivot)) is not None:
                node = tree.parent[leaf]
            else:
                node = guess_place(tree, restrictor, strict=False) // 2
            rooted, origin = rooted_at(tree, node)
            trees.append(rooted)
            origins.append(origin)
        return trees, origins
