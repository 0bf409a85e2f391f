"""The conflicts that are known, in terms of numbered *items*: the things that can be dropped."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ..limits import paced
from ..trees.topology import Weights
from ._bits import members

Group = tuple[int, ...]
Clash = tuple[Group, ...]
"""Groups of items, of which at least one must be dropped whole. No item is in two of them."""


class Block(NamedTuple):
    """Items that are connected by *crossing*: a conflict of just two items."""

    items: list[int]
    crossing: list[int]
    """For each, the places in this block of those that it crosses, as the bits of an int."""


class Conflicts:
    """Pairs of items that cross, in blocks; and all other conflicts, as clashes."""

    def __init__(self, weights: Weights, protected: frozenset[int]) -> None:
        self.weights, self.protected = weights, protected
        self.blocks: list[Block] = []
        self.place: dict[int, tuple[int, int]] = {}
        """For an item that crosses any: its block, and its place there."""
        self.clashes: dict[Clash, None] = {}
        self.involvement: dict[int, float] = defaultdict(float)
        """For an item in any conflict: roughly in how many."""
        # For `hitting_set`, groups and clashes are numbered and know each other.
        self._groups: dict[Group, int] = {}
        self._groups_of: dict[int, list[int]] = defaultdict(list)
        self._clashes_of: list[list[int]] = []
        self._sizes: list[int] = []

    def cost(self, dropped: Iterable[int], weights: Weights | None = None) -> int:
        return sum(map((weights or self.weights).__getitem__, dropped))

    def add_block(self, block: Block) -> None:
        for place, (item, crossed) in enumerate(zip(*block, strict=True)):
            self.place[item] = len(self.blocks), place
            self.involvement[item] += crossed.bit_count()
        self.blocks.append(block)

    def add_clash(self, groups: Iterable[Iterable[int]]) -> None:
        """Note that one of these groups must go whole."""
        clash = tuple(sorted(tuple(sorted(group)) for group in groups))
        if clash in self.clashes:
            return
        for group in clash:
            if group not in self._groups:
                self._groups[group] = len(self._groups)
                self._clashes_of.append([])
                for item in group:
                    self._groups_of[item].append(self._groups[group])
            self._clashes_of[self._groups[group]].append(len(self.clashes))
            for item in group:
                self.involvement[item] += 1 / len(group) ** 2 / len(clash)
        self.clashes[clash] = None
        self._sizes.append(len(clash))

    def hitting_set(self, order: Iterable[int]) -> set[int]:
        """Keep the protected items, and then each in turn that completes no known conflict.

        Returns the others. `order` has each item that may be kept once.
        """
        dropped: set[int] = set()
        barred = [0] * len(self.blocks)
        whole = list(self._sizes)  # For each clash, its groups that have no kept item.
        broken = [False] * len(self._groups)

        def takes_from_clashes(item: int) -> bool:
            """Break the item's groups, unless one is the last whole group of a clash."""
            groups = [group for group in self._groups_of[item] if not broken[group]]
            clashes = [clash for group in groups for clash in self._clashes_of[group]]
            if 1 in map(whole.__getitem__, clashes):
                return False
            for group in groups:
                broken[group] = True
            for clash in clashes:
                whole[clash] -= 1
            return True

        first = [item for item in self.involvement if item in self.protected]
        for item in paced([*first, *(item for item in order if item not in self.protected)]):
            block, place = self.place.get(item, (-1, 0))
            is_barred = block >= 0 and barred[block] >> place & 1
            if is_barred or (item in self._groups_of and not takes_from_clashes(item)):
                dropped.add(item)
            elif block >= 0:
                barred[block] |= self.blocks[block].crossing[place]
        return dropped

    def blend(self, base: set[int], other: set[int], weights: Weights | None = None) -> set[int]:
        """Of two hitting sets, `other` wherever it is cheaper, and `base` elsewhere.

        Where they differ falls into regions that no known conflict connects. Each is chosen alone.
        """
        differing, both = base ^ other, base & other
        linked: dict[int, list[int]] = defaultdict(list)
        masks: dict[int, int] = defaultdict(int)
        for block, place in filter(None, map(self.place.get, differing)):
            masks[block] |= 1 << place
        for block, mask in masks.items():
            items, crossing = self.blocks[block]
            for place in members(mask):
                linked[items[place]] = [items[at] for at in members(crossing[place] & mask)]
        for clash in paced(self.clashes):
            if not any(map(both.issuperset, clash)):
                touched = (item for own in clash for item in own if item in differing)
                for one, two in pairwise(touched):
                    linked[one].append(two)
                    linked[two].append(one)
        # An item that is a region by itself is simply kept. In a large input most are.
        alone, weights = differing.difference(linked), weights or self.weights
        blended = base.difference([item for item in alone if weights[item]])
        differing -= alone
        while differing:
            region = [differing.pop()]
            for item in region:
                region += (reached := differing.intersection(linked[item]))
                differing -= reached
            ours, theirs = base.intersection(region), other.intersection(region)
            if self.cost(theirs, weights) < self.cost(ours, weights):
                blended.symmetric_difference_update(region)
        return blended
