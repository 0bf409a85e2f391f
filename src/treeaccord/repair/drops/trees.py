"""Whole trees as the things to drop. Copies of a tree are one item."""

from collections.abc import Iterable, Sequence

from ...engine import Suspects
from ...trees.crossing import crossing_trees
from ...trees.splits import Restrictor, displays
from ...trees.topology import NO_TREE, Topology
from ...trees.tree import Tree
from ..conflicts import Conflicts
from .base import MAX_CROSSING, Drops, Items, Lifted, can_cross_all
from .split_keys import split_keys


class TreeDrops(Drops):
    def lost(self, supertree: Topology, trees: Sequence[Topology]) -> list[int]:
        restrictor = Restrictor(supertree)
        return [at for at, tree in enumerate(trees) if not displays(restrictor, tree, self.strict)]

    def cost(self, supertree: Topology) -> int:
        return len(self.lost(supertree, self.trees))

    def items(self) -> Items:
        return TreeItems(self)

    def lift(self, supertree: Topology) -> Lifted:
        gone = self.lost(supertree, self.trees)
        left: list[Tree | None] = list(self.shared.inputs)
        for at in gone:
            left[at] = None
        return Lifted(self.shared.widened(supertree, left), left, tuple(at + 1 for at in gone))


class TreeItems(Items):
    shrinks = (True, False)

    def __init__(self, drops: TreeDrops) -> None:
        self._drops, trees = drops, drops.trees
        copies: dict[object, list[int]] = {}
        for at, (tree, keys) in enumerate(zip(trees, split_keys(trees), strict=True)):
            if tree.constrains(drops.strict):
                copies.setdefault(frozenset(keys.values() or tree.leaves()), []).append(at)
        order = sorted(copies.values(), key=len, reverse=True)
        self._items = [trees[own[0]] for own in order]

        ranked = self._items[: MAX_CROSSING * can_cross_all(self._items)]
        crossing = crossing_trees(ranked)
        protected = frozenset(
            item for item, own in enumerate(order) if drops.request.trees.intersection(own)
        )
        self.conflicts = Conflicts(
            list(map(len, order)), protected, crossing + [0] * (len(order) - len(ranked))
        )

    def kept_by(self, supertree: Topology) -> set[int]:
        return set(range(len(self._items))).difference(self._drops.lost(supertree, self._items))

    def remaining(self, kept: set[int]) -> list[Topology]:
        return [tree if item in kept else NO_TREE for item, tree in enumerate(self._items)]

    def clash(self, kept: set[int], conflict: Suspects) -> Iterable[Iterable[int]]:
        return [[item] for item in conflict.trees]
