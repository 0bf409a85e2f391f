"""The conflicts that are known, in terms of numbered items that can be dropped."""

from collections.abc import Iterable, Sequence

from ..limits import checkpoint

Group = tuple[int, ...]
Clash = tuple[Group, ...]
"""Groups of items, of which at least one must be dropped whole."""


class Conflicts:
    """Two items *cross* if they conflict by themselves; any other conflict is a `Clash`.

    `crossing` has, for each item, the set of those that it crosses, as the bits of an int.
    """

    def __init__(self, weights: Sequence[int], protected: frozenset[int], crossing: Sequence[int]):
        self.weights, self.protected, self.crossing = weights, protected, crossing
        self.clashes: dict[Clash, None] = {}
        self._groups: dict[Group, int] = {}
        self._groups_of: list[list[int]] = [[] for _ in weights]
        self._clashes_of: list[list[int]] = []
        self._sizes: list[int] = []
        self.involvement = [float(own.bit_count()) for own in crossing]
        """Roughly how much conflict each item is in."""

    def add(self, groups: Iterable[Iterable[int]]) -> None:
        clash = tuple(sorted({tuple(sorted(group)) for group in groups}))
        if clash not in self.clashes:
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

    def packing_bound(self, cliques: Iterable[Group]) -> int:
        """A quick lower bound: each conflict in turn uses up some of its items' weight."""
        endless = sum(self.weights) + 1
        left = [endless if at in self.protected else own for at, own in enumerate(self.weights)]
        bound = 0
        for clique in cliques:
            *others, heaviest = sorted(clique, key=left.__getitem__)
            left[heaviest] -= left[others[-1]]
            for item in others:
                bound, left[item] = bound + left[item], 0
        for clash in sorted(self.clashes, key=lambda groups: sum(map(len, groups))):
            items = [max(group, key=left.__getitem__) for group in clash]
            share = min(left[item] for item in items)
            bound += share
            for item in items:
                left[item] -= share
        return bound

    def grow(self, order: Iterable[int]) -> set[int]:
        """Keep the protected items, and then each in turn that completes no known conflict."""
        checkpoint()
        kept: set[int] = set()
        barred = 0
        whole = list(self._sizes)  # For each clash, its groups that have no kept item.
        broken = [False] * len(self._groups)
        for item in [*self.protected, *order]:
            if item in kept or (self.crossing[item] and barred >> item & 1):
                continue
            groups = [group for group in self._groups_of[item] if not broken[group]]
            if any(whole[clash] == 1 for group in groups for clash in self._clashes_of[group]):
                continue
            kept.add(item)
            barred |= self.crossing[item]
            for group in groups:
                broken[group] = True
                for clash in self._clashes_of[group]:
                    whole[clash] -= 1
        return kept
