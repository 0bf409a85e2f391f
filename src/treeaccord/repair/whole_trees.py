"""Whole trees as the things to drop. Copies of a tree are one item."""

from collections.abc import Iterable, Sequence

from ..engine import Suspects
from ..trees.crossing import crossing_trees
from ..trees.splits import Restrictor, displays
from ..trees.topology import Topology
from .identity import split_keys
from .kind import MAX_RIVALS, NO_TREE, Kind, can_cross_all
from .known import Known


class WholeTrees(Kind):
    shrinks = (True, False)

    def __init__(self, trees: Sequence[Topology], strict: bool, keep: set[int]) -> None:
        super().__init__(trees, strict)
        self._keep = keep
        self._items: list[Topology] = []

    def lost(self, supertree: Topology, trees: Sequence[Topology]) -> list[int]:
        restrictor = Restrictor(supertree)
        return [at for at, tree in enumerate(trees) if not displays(restrictor, tree, self.strict)]

    def cost(self, supertree: Topology) -> int:
        return len(self.lost(supertree, self.trees))

    def items(self) -> Known:
        copies: dict[object, list[int]] = {}
        for at, (tree, keys) in enumerate(zip(self.trees, split_keys(self.trees), strict=True)):
            if tree.constrains(self.strict):
                copies.setdefault(frozenset(keys.values() or tree.leaves()), []).append(at)
        order = sorted(copies.values(), key=len, reverse=True)
        self._items = [self.trees[own[0]] for own in order]

        ranked = self._items[: MAX_RIVALS * can_cross_all(self._items)]
        rivals = crossing_trees(ranked)
        protected = frozenset(
            item for item, own in enumerate(order) if self._keep.intersection(own)
        )
        return Known(list(map(len, order)), protected, rivals + [0] * (len(order) - len(ranked)))

    def kept_by(self, supertree: Topology) -> set[int]:
        return set(range(len(self._items))).difference(self.lost(supertree, self._items))

    def remaining(self, kept: set[int]) -> list[Topology]:
        return [tree if item in kept else NO_TREE for item, tree in enumerate(self._items)]

    def clash(self, kept: set[int], conflict: Suspects) -> Iterable[Iterable[int]]:
        return [[item] for item in conflict.trees]
