"""An input tree as the sides of its branches, each with its taxa as a bit set."""

from __future__ import annotations

from ..trees.topology import Topology


class Side:
    """What lies on one side of a branch: a rooted subtree."""

    __slots__ = ("_children", "_tree", "node", "taxa", "upward")

    def __init__(self, tree: Unrooted, node: int, upward: bool) -> None:
        self._tree, self.node, self.upward = tree, node, upward
        self.taxa = tree.taxa ^ tree.below[node] if upward else tree.below[node]
        self._children: list[Side] | None = None

    @property
    def children(self) -> list[Side]:
        if self._children is None:
            tree, node = self._tree, self.node
            top = tree.shape.parent[node] if self.upward else node
            self._children = [
                tree.side(at, upward=False) for at in tree.children[top] if at != node
            ]
            if self.upward and top:
                self._children.append(tree.side(top, upward=True))
        return self._children


class Unrooted:
    """An input tree, with its sides made as they are asked for."""

    def __init__(self, shape: Topology) -> None:
        self.shape, self.children = shape, shape.children()
        self.below = [1 << taxon if taxon >= 0 else 0 for taxon in shape.taxon]
        for node in range(shape.size - 1, 0, -1):
            self.below[shape.parent[node]] |= self.below[node]
        self.taxa = self.below[0]
        self._leaf = {taxon: node for node, taxon in enumerate(shape.taxon)}
        self._sides: dict[tuple[int, bool], Side] = {}

    def side(self, node: int, upward: bool) -> Side:
        if (key := (node, upward)) not in self._sides:
            self._sides[key] = Side(self, node, upward)
        return self._sides[key]

    def within(self, inside: int, outside: int) -> list[Side] | None:
        """The largest sides with taxa from `inside` and none from `outside`.

        None if the tree mixes the two. It has taxa from both.
        """
        sides = [self.side(self._leaf[(self.taxa & outside).bit_length() - 1], upward=True)]
        while len(sides) == 1 and sides[0].taxa & outside:
            sides = [child for child in sides[0].children if child.taxa & inside]
        return None if any(side.taxa & outside for side in sides) else sides
