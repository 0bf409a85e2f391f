"""Cuts trees down to what they say about each polytomy of another tree.

Around a polytomy, each branch leads to a set of taxa: a *side*. Once the other branches are fixed,
a polytomy is a small problem of its own, whose taxa are its sides.
"""

from bisect import bisect_right
from collections.abc import Iterator

from ..limits import checkpoint
from ..trees.splits import Restrictor
from ..trees.topology import Ints, Sides, Topology, Weights, ints, tidy, weights_of


class Polytomies:
    """A tree's polytomies. Sides are numbered as the children are, and the one above is last."""

    def __init__(self, tree: Topology) -> None:
        self.tree, self._ends = tree, tree.ends()
        self.restrictor, self._sides = Restrictor(tree), Sides(tree)
        nodes = enumerate(tree.children())
        self.children = {node: below for node, below in nodes if _degree(node, below) > 3}

    def __iter__(self) -> Iterator[int]:
        return iter(self.children)

    def degree(self, node: int) -> int:
        return _degree(node, self.children[node])

    def side(self, node: int, number: int) -> Ints:
        children, sides = self.children[node], self._sides
        return sides.below(children[number]) if number < len(children) else sides.above(node)

    def side_size(self, node: int, number: int) -> tuple[int, int]:
        """How many taxa a side has, and how many inner branches, its own included."""
        children, sides = self.children[node], self._sides
        if number < len(children):
            child = children[number]
            taxa = len(sides.span(child))
            return taxa, self._ends[child] - child - taxa
        taxa = len(sides.leaves) - len(sides.span(node))
        return taxa, len(self._ends) - (self._ends[node] - node) - taxa

    def cut(
        self, tree: Topology, weights: Weights | None = None
    ) -> Iterator[tuple[int, Topology, Weights]]:
        """For each polytomy that the tree resolves at all: a tree on its sides, and its weights.

        No branch of `tree` may cross one of the tree with the polytomies. Any one taxon can then
        stand for its side.
        """
        checkpoint()
        if not tree.split_count() or not self.children:
            return
        shown, origin = self.restrictor.induce(tree.taxon)
        sides, restrictor = Sides(shown), Restrictor(tree)
        height = weights_of([0]) * tree.size if weights is None else _heights(tree, weights)
        for at, children in enumerate(shown.children()):
            if _degree(at, children) < 4:
                continue
            node, all_children = origin[at], self.children[origin[at]]
            numbers = {
                sides.leaves[sides.span(child).start]: bisect_right(all_children, origin[child]) - 1
                for child in children
            }
            if at:
                numbers[sides.leaves[0 if sides.span(at).start else -1]] = len(all_children)
            rooted, places = restrictor.induce(ints(numbers))
            labels = ints(numbers.get(taxon, -1) for taxon in rooted.taxon)
            small, image = tidy(Topology(rooted.parent, labels))
            if small.split_count():
                sums = weights_of([0]) * small.size
                for branch in rooted.inner_branches():
                    if image[branch] > 0 and small.taxon[image[branch]] < 0:
                        top = places[rooted.parent[branch]]
                        sums[image[branch]] += height[places[branch]] - height[top]
                yield node, small, sums


def _degree(node: int, children: list[int]) -> int:
    return len(children) + 1 if node else len(children)


def _heights(tree: Topology, weights: Weights) -> Weights:
    """For each node, the weight of the path from the root."""
    heights = weights_of([0]) * tree.size
    for node in tree.inner_branches():
        heights[node] = heights[tree.parent[node]] + weights[node]
    return heights
