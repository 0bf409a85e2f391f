"""The trees without the taxa that are in only one of them, which is where the search works.

Such a taxon can always be grafted into a supertree of the rest, so it is never worth dropping and
never saves anything. Branches that differ only in such taxa stand or fall together, and become one
with their summed weight.
"""

from collections import Counter

from ..reduce.graft import graft
from ..trees.collection import TreeCollection
from ..trees.topology import (
    Ints,
    Topology,
    blanked,
    inverse,
    marks,
    occurrences,
    renumber,
    restrict,
    tidy,
)
from ..trees.tree import Tree
from .branches import Branches
from .kind import Kind
from .request import Request
from .rogues import Rogues
from .whole_trees import WholeTrees


class Core:
    def __init__(self, trees: TreeCollection, request: Request) -> None:
        self._trees = trees
        self._shared = bytes([count > 1 for count in occurrences(trees.topologies())])
        tidied = [tidy(blanked(tree.topology, self._shared)) for tree in trees]
        self._images = [image for _, image in tidied]
        shapes, self._original = renumber([shape for shape, _ in tidied])
        self._number = inverse(self._original, trees.table.size)

        self.kind: Kind
        if request.drop == "taxa":
            keep = {self._number[taxon] for taxon in request.taxa} - {-1}
            self.kind = Rogues(shapes, request.strict, len(self._original), keep)
        elif request.drop == "trees":
            self.kind = WholeTrees(shapes, request.strict, request.trees)
        else:
            weights = list(map(_summed, request.weights, shapes, self._images))
            self.kind = Branches(shapes, weights, request.trees)

    def first_supertree(self, of_protected: Topology) -> Topology:
        """If nothing here is protected, the largest tree can stay whole."""
        start = restrict(of_protected, self._shared).relabel(self._number)
        if isinstance(self.kind, Rogues) or start.leaf_count() > 3:
            return start
        return max(self.kind.trees, key=lambda tree: tree.size)

    def lift(self, supertree: Topology) -> tuple[Topology, list[Tree | None], list[list[int]]]:
        """A supertree of what is left; each tree that is left; each tree's collapsed branches."""
        kind, trees = self.kind, self._trees
        left: list[Tree | None]
        collapsed: list[list[int]] = [[] for _ in trees]
        if isinstance(kind, Branches):
            for at, lost in enumerate(map(set, kind.lost(supertree))):
                collapsed[at] = [
                    node for node, image in enumerate(self._images[at]) if image in lost
                ]
            left = [tree.collapsed(nodes) for tree, nodes in zip(trees, collapsed, strict=True)]
        elif isinstance(kind, WholeTrees):
            gone = set(kind.lost(supertree, kind.trees))
            left = [None if at in gone else tree for at, tree in enumerate(trees)]
        else:
            singles = (taxon for taxon, shared in enumerate(self._shared) if not shared)
            keep = marks([*supertree.relabel(self._original).leaves(), *singles], trees.table.size)
            left = [tree.restricted(keep) for tree in trees]
        grafted = (
            tree.topology
            for tree in left
            if tree and not all(map(self._shared.__getitem__, tree.topology.leaves()))
        )
        return graft(supertree.relabel(self._original), grafted), left, collapsed


def _summed(weights: dict[int, int], shape: Topology, image: Ints) -> dict[int, int]:
    total: Counter[int] = Counter()
    for node, weight in weights.items():
        total[image[node]] += weight
    return {node: total[node] for node in shape.inner_branches()}
