"""Says whether any supertree roots an input at a given place.

A cut of an input can be fine where it is made and turn out impossible only far below, and the bad
cuts of different inputs multiply. Asking an engine once for each place stops that.
"""

from collections.abc import Sequence

from ..check.solve import Method, solve
from ..errors import LimitError
from ..limits import checkpoint, quietly
from ..trees.topology import Topology, from_parents
from .sides import Side, Unrooted

_ROUNDS = 100
_PATIENCE = 150
"""Dead ends before it pays to ask."""


class Rootable:
    def __init__(self, trees: Sequence[Unrooted], pivot: int) -> None:
        self._shapes, self._pivot = [tree.shape for tree in trees], pivot
        self._known: dict[tuple[Unrooted, int, bool], bool] = {}
        self.dead_ends = 0

    def __call__(self, tree: Unrooted, sides: list[Side]) -> bool:
        """Can the root set these sides apart from the rest? True also if that is hard to tell."""
        if self.dead_ends < _PATIENCE:
            return True
        first, on_branch = sides[0], len(sides) == 1
        node = first.node if on_branch or first.upward else tree.shape.parent[first.node]
        if (key := (tree, node, on_branch)) not in self._known:
            try:
                with quietly():
                    shapes = [self._with_pivot(tree.shape, node, on_branch), *self._shapes]
                    self._known[key] = (
                        solve(shapes, Method(max_rounds=_ROUNDS)).supertree is not None
                    )
            except LimitError:
                checkpoint()
                self._known[key] = True
        return self._known[key]

    def _with_pivot(self, shape: Topology, node: int, on_branch: bool) -> Topology:
        parent, taxon = list(shape.parent), list(shape.taxon)
        if on_branch:
            parent.append(parent[node])
            parent[node] = node = shape.size
            taxon.append(-1)
        return from_parents([*parent, node], [*taxon, self._pivot])
