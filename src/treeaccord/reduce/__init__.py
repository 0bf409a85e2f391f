"""Reduction rules: each makes the trees fewer or smaller, and can lift a supertree back."""

from collections.abc import Sequence

from ..engine import Suspects
from ..trees.topology import Topology, taxa_of
from .cherries import prune_cherries
from .implied import drop_implied
from .merge import merge_pairs
from .parts import split_parts
from .repeats import drop_repeats
from .rule import Effort, Lift, Reduction, Rule
from .singles import drop_singles
from .trivial import drop_trivial

RULES: tuple[Rule, ...] = (drop_repeats, drop_implied, drop_singles, prune_cherries, merge_pairs)


class Reduced:
    """Trees after the rules have been applied until none does, or `work` is spent.

    Trees that constrain nothing always go. `work` is counted in nodes.
    """

    def __init__(
        self, trees: Sequence[Topology], strict: bool, work: int, rules: Sequence[Rule] = RULES
    ) -> None:
        self._given = trees
        self.trees = list(trees)
        self._sources = [[index] for index in range(len(trees))]
        self._lifts: list[Lift] = []
        effort = Effort(work)
        self._apply(drop_trivial(trees, strict, effort))
        # What splitting needs is set aside first.
        self._may_split = effort.afford(self._size())
        idle = turn = 0
        while self.trees and idle < len(rules) and effort.afford(self._size()):
            reduction = rules[turn % len(rules)](self.trees, strict, effort)
            turn += 1
            idle += 1
            if reduction is not None:
                idle = 0
                self._apply(reduction)
                self._apply(drop_trivial(self.trees, strict, effort))

    def parts(self) -> list[list[int]]:
        """Indices of trees that can be solved apart."""
        if self._may_split or not self.trees:
            return split_parts(self.trees)
        return [list(range(len(self.trees)))]

    def _size(self) -> int:
        return sum(tree.size for tree in self.trees)

    def _apply(self, reduction: Reduction | None) -> None:
        if reduction is not None:
            self.trees, old = reduction.trees, self._sources
            self._sources = [[at for tree in new for at in old[tree]] for new in reduction.sources]
            if reduction.lift is not None:
                self._lifts.append(reduction.lift)

    def lift(self, supertree: Topology) -> Topology:
        """A supertree of the given trees, from one of the reduced trees."""
        for lift in reversed(self._lifts):
            supertree = lift(supertree)
        return supertree

    def blame(self, suspects: Suspects) -> Suspects:
        """Suspects among the given trees, from those among the reduced trees."""
        indices = sorted(at for index in suspects.trees for at in self._sources[index])
        if len(indices) == len(suspects.trees):
            return Suspects(indices, suspects.taxa)
        # A merger can owe what it says about some taxa to others.
        return Suspects(indices, taxa_of(self._given[index] for index in indices))
