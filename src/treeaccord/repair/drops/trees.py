"""Whole trees as the things to drop. Copies of a tree are one item."""

from collections.abc import Mapping, Sequence

from ...limits import paced
from ...trees.crossing import starts_of
from ...trees.splits import Restrictor, displays, lost_branches
from ...trees.topology import NO_TREE, Topology, ints, weights_of
from ...trees.tree import Tree
from ..conflicts import Conflicts
from ..terms import Terms
from ..work import Search, Work
from ._splits import first_copies
from .base import Drops, Lifted, Remaining, Shrinking
from .crossing import add_crossings
from .shared import SharedTaxa


class TreeDrops(Drops):
    """An item is an index into `trees`; `inputs_of` has the inputs that it stands for."""

    shrinking = Shrinking(in_trees=True, in_taxa=True)

    def __init__(self, shared: SharedTaxa, terms: Terms) -> None:
        super().__init__(shared, terms)
        starts, splits = starts_of(shared.trees), first_copies(shared.trees)
        copies: dict[object, list[int]] = {}
        for at, tree in enumerate(shared.trees):
            if tree.constrains(self.strict):
                key = frozenset(splits[starts[at] : starts[at + 1]]), frozenset(tree.leaves())
                copies.setdefault(key, []).append(at)
        self.trees = [shared.trees[own[0]] for own in copies.values()]
        protected = (item for item, own in enumerate(copies.values()) if terms.trees & set(own))
        self.inputs_of = list(copies.values())
        self._costs = costs = terms.tree_weights or [1] * len(shared.trees)
        weights = weights_of(sum(costs[at] for at in own) for own in self.inputs_of)
        self.conflicts = Conflicts(weights, frozenset(protected))

    def first_supertree(self, of_protected: Topology, merged: Topology) -> Topology:
        """If nothing is protected, the largest tree can stay."""
        if self.conflicts.protected:
            return of_protected
        return max(self.trees, key=lambda tree: tree.size, default=NO_TREE)

    def _lost(self, supertree: Topology, trees: Sequence[Topology]) -> list[int]:
        restrictor = Restrictor(supertree)
        return [at for at, tree in enumerate(trees) if not displays(restrictor, tree, self.strict)]

    def dropped_by(self, supertree: Topology) -> set[int]:
        return set(self._lost(supertree, self.trees))

    def remaining(self, dropped: set[int]) -> Remaining:
        return Remaining.unweighted(
            [NO_TREE if item in dropped else tree for item, tree in enumerate(self.trees)]
        )

    def find_crossings(self, supertree: Topology) -> Search:
        owners = [ints([item]) * tree.size for item, tree in enumerate(self.trees)]
        lost = lost_branches(supertree, self.trees)
        return add_crossings(self.conflicts, self.trees, owners, lost)

    def learn(self, conflict: Mapping[int, Topology]) -> Work:
        """Any tree that says the same of those few taxa can stand in for one of the conflict."""
        groups = {item: [item] for item in conflict}
        for item, other in enumerate(paced(self._restrictors)):
            if item not in groups:
                for at, small in conflict.items():
                    if other.has(small.taxon[-1]) and displays(other, small, self.strict):
                        groups[at].append(item)
                        break
        self.conflicts.add_clash(groups.values())
        return Work(trees=len(conflict) * len(self.trees))

    def keeps_something_free(self, dropped: set[int]) -> bool:
        return not self.terms.free_trees() <= self.inputs_in(dropped)

    def inputs_in(self, items: set[int]) -> set[int]:
        return {at for item in items for at in self.inputs_of[item]}

    def levels(self) -> list[dict[int, int]]:
        levels: list[dict[int, int]] = [{} for _ in self._costs]
        for item, indices in enumerate(self.inputs_of):
            for at in filter(self._costs.__getitem__, indices):
                levels[at][item] = self._costs[at]
        return levels

    def lift(self, supertree: Topology) -> Lifted:
        gone = self._lost(supertree, self.shared.trees)
        left: list[Tree | None] = list(self.shared.inputs)
        for at in gone:
            left[at] = None
        return Lifted(self.shared.widened(supertree, left), left, tuple(at + 1 for at in gone))
