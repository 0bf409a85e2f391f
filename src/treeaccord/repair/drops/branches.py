"""Branches as the things to drop. Equal splits of different trees are one item.

Branches that differ only in unshared taxa stand or fall together, and so are one branch here.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property

from ...check.solve import Method, solve
from ...limits import checkpoint
from ...trees.crossing import starts_of
from ...trees.splits import Restrictor, lost_branches
from ...trees.topology import Ints, Sides, Topology, ints, tidy, weights_of
from ..conflicts import Conflicts
from ..request import Request
from ..result import Branch
from ..scheduler import Search
from ._splits import first_copies, gathered, moved
from .base import Drops, Lifted, Remaining
from .crossing import add_crossings
from .shared import SharedTaxa

Split = tuple[Ints, Ints]


class BranchDrops(Drops):
    """An item is the place of the first branch with its split, among all the nodes end to end."""

    shrinks = (False, False)

    def __init__(self, shared: SharedTaxa, request: Request) -> None:
        super().__init__(shared, request)
        starts, copies = starts_of(shared.trees), first_copies(shared.trees)
        spans = list(map(slice, starts, starts[1:]))
        own = weights_of()
        for weights, image, tree in zip(request.weights, shared.images, shared.trees, strict=True):
            own += moved(weights, image, tree.taxon)
        weights, owners = gathered(own, copies)
        protected = frozenset(item for at in request.trees for item in copies[spans[at]]) - {-1}
        self.conflicts = Conflicts(weights, protected)

        # A tree whose splits all came earlier has no item, and the search leaves it out.
        useful = [at for at, span in enumerate(spans) if max(owners[span], default=-1) >= 0]
        self.trees = [shared.trees[at] for at in useful]
        self._items = [owners[spans[at]] for at in useful]
        """For each of those trees, the item of each node; -1 if it is no first copy."""
        self._copies = [
            [node for node, item in enumerate(items) if item < 0 and node and tree.taxon[node] < 0]
            if items.count(-1) > tree.leaf_count() + 1
            else []
            for items, tree in zip(self._items, self.trees, strict=True)
        ]
        self._starts = [starts[at] for at in useful]
        priority = weights[:] if protected else weights
        for item in protected:
            priority[item] = self.conflicts.prohibitive
        self.weights = [priority[spans[at]] for at in useful]
        """For the heuristics, to which a protected branch is merely very heavy."""

    def first_supertree(self, of_protected: Topology, merged: Topology) -> Topology:
        return of_protected if self.conflicts.protected else merged

    def _lost(self, supertree: Topology) -> list[list[int]]:
        lost = lost_branches(supertree, self.trees)
        return [
            [node for node in nodes if items[node] >= 0]
            for nodes, items in zip(lost, self._items, strict=True)
        ]

    def dropped_by(self, supertree: Topology) -> set[int]:
        lost = zip(self._starts, self._lost(supertree), strict=True)
        return {start + node for start, nodes in lost for node in nodes}

    def remaining(self, dropped: set[int]) -> Remaining:
        collapsed = [list(copies) for copies in self._copies]
        for item in dropped:
            at = bisect_right(self._starts, item) - 1
            collapsed[at].append(item - self._starts[at])
        left = Remaining([], [])
        for tree, weights, nodes in zip(self.trees, self.weights, collapsed, strict=True):
            checkpoint()
            if nodes:
                tree, image = tidy(tree, nodes)
                weights = moved(weights, image, tree.taxon)
            left.trees.append(tree)
            left.weights.append(weights)
        return left

    def find_crossings(self, supertree: Topology) -> Search:
        return add_crossings(self.conflicts, self.trees, self._items, self._lost(supertree))

    @cached_property
    def _restrictors(self) -> list[Restrictor]:
        return list(map(Restrictor, self.trees))

    def learn(self, conflict: Mapping[int, Topology]) -> None:
        """A small split is gone only once every branch that implies it is, in whichever tree."""
        splits = _least_conflict(conflict)
        counts = Counter(taxon for _, split in splits for side in split for taxon in side)
        # An item joins one group only, and each group must have the item that it came from.
        groups = [self._implying(split, [at]) for at, split in splits]
        taken = set[int]().union(*groups)
        for group, (_, split) in zip(groups, splits, strict=True):
            one, other = (ints(taxon for taxon in side if counts[taxon] > 1) for side in split)
            group |= self._implying((one, other), range(len(self.trees))) - taken
            taken |= group
        self.conflicts.add_clash(groups)

    def _implying(self, split: Split, indices: Iterable[int]) -> set[int]:
        trees, items = self._restrictors, self._items
        return {items[at][node] for at in indices for node in trees[at].separating(*split)} - {-1}

    def lift(self, supertree: Topology) -> Lifted:
        inputs, left, dropped = self.shared.inputs, [], []
        for at, lost in enumerate(map(set, lost_branches(supertree, self.shared.trees))):
            tree = inputs[at]
            if lost:
                nodes = [node for node, image in enumerate(self.shared.images[at]) if image in lost]
                side = inputs.table.branch_sides(tree.topology)
                dropped += [Branch(at + 1, inputs.table.named(side(node))) for node in nodes]
                tree = tree.collapsed(nodes)
            left.append(tree)
        return Lifted(self.shared.widened(supertree, left), left, tuple(dropped))


def _least_conflict(trees: Mapping[int, Topology]) -> list[tuple[int, Split]]:
    """Splits of these trees, with their indices, that conflict and of which none can be spared."""
    splits = []
    for at, tree in trees.items():
        sides = Sides(tree)
        splits += [(at, (sides.below(node), sides.above(node))) for node in tree.inner_branches()]
    for place in reversed(range(len(splits))):
        rest = splits[:place] + splits[place + 1 :]
        if len(rest) > 1 and not solve([_as_tree(own) for _, own in rest], Method()).supertree:
            splits = rest
    return splits


def _as_tree(split: Split) -> Topology:
    one, other = split
    parent = ints([-1, *[0] * len(one), 0, *[len(one) + 1] * len(other)])
    return Topology(parent, ints([-1, *one, -1, *other]))
