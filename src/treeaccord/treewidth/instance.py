"""What the dynamic program knows about each vertex of the display graph.

The supertree gives each vertex a position, and each edge the path between its ends. It displays a
tree if those paths never fold back, which is a rule at each inner vertex:

* At a *rigid* vertex, the edges leave in different directions. For agreement all inner vertices
  are rigid; for compatibility, those of degree three.
* At a *soft* vertex, each edge's path has a *stop* that no other path from the vertex reaches. The
  paths up to their stops are its *hull*: the paper's vertex model.

The *arms* of a vertex are the edges that obey the rigid rule. A soft vertex has three, which pins
it to one place in its hull.
"""

from collections.abc import Sequence

from ..limits import paced
from ..trees.topology import Ints, Sides, Topology
from ._lookahead import Lookahead
from .graph import Graph


class Instance:
    """Trees of four or more taxa, numbered from 0 without gaps, with their display graph."""

    def __init__(
        self,
        trees: Sequence[Topology],
        graph: Graph,
        vertices: Sequence[Ints],
        taxa: int,
        *,
        strict: bool,
        look_ahead: bool,
    ) -> None:
        self.graph, self.taxa = graph, taxa
        self.binary = not strict or all(tree.is_binary() for tree in trees)
        """Whether it is enough to look at binary supertrees."""
        self.neighbours = graph.neighbours()
        self.soft: dict[int, list[int]] = {}
        """The far ends of each soft vertex's arms."""
        self.ahead = Lookahead(taxa, look_ahead)
        for tree, vertex in zip(trees, vertices, strict=True):
            self._add_tree(tree, vertex, strict)

    def _add_tree(self, tree: Topology, vertex: Ints, strict: bool) -> None:
        sides, all_arms = Sides(tree), []
        for node, below in paced(enumerate(tree.children())):
            if not below:
                continue
            arms = [
                (len(span := sides.span(child)), child, span.start, span.stop) for child in below
            ]
            if node:
                span = sides.span(node)
                arms.append(
                    (len(sides.leaves) - len(span), tree.parent[node], span.start, span.stop)
                )
            if len(arms) > 3:
                arms.sort(reverse=True)
                if not strict:
                    del arms[3:]
                    self.soft[vertex[node]] = [vertex[arm[1]] for arm in arms]
            all_arms.append([(low, high, far_end < node) for _, far_end, low, high in arms])
        self.ahead.add_tree(sides.leaves, all_arms)

    def is_arm(self, vertex: int, far_end: int) -> bool:
        return vertex >= self.taxa and (vertex not in self.soft or far_end in self.soft[vertex])
