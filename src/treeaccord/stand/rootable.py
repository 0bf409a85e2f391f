"""Says whether any supertree roots an input at a given place.

A cut of an input can be fine where it is made and turn out impossible only far below, and the bad
cuts of different inputs multiply. Asking an engine once for each place stops that.
"""

from collections.abc import Sequence

from ..check.solve import Method, solve
from ..engine import Fit
from ..errors import LimitError
from ..limits import checkpoint, quietly
from ..trees.topology import rooted_at, tidy, with_taxa
from .sides import Side, Unrooted

_ROUNDS = 100
"""Of the rooting search, after which a place counts as hard to tell."""
_PATIENCE = 150
"""Dead ends before it pays to ask."""


class Rootable:
    """Asks an engine once for each place, but only after counting has met many dead ends."""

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
            rooted, _ = rooted_at(tree.shape, node, on_branch=on_branch)
            shapes = [tidy(with_taxa(rooted, [self._pivot]))[0], *self._shapes]
            try:
                with quietly():
                    self._known[key] = isinstance(solve(shapes, Method(max_rounds=_ROUNDS)), Fit)
            except LimitError:
                checkpoint()
                self._known[key] = True
        return self._known[key]
