"""Branches as the things to drop. Equal splits of different trees are one item."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from random import Random

from ..check.solve import Method, solve
from ..engine import Suspects
from ..limits import checkpoint
from ..trees._crossing import Crossings
from ..trees.splits import Restrictor, missing_splits
from ..trees.topology import Topology, blanked, ints, marks, tidy
from .climb import climb
from .identity import split_keys
from .kind import MAX_RIVALS, NO_TREE, Kind, can_cross_all
from .known import Known


class Branches(Kind):
    def __init__(self, trees: Sequence[Topology], weights: list[dict[int, int]], keep: set[int]):
        """`weights` has those of each tree's inner branches; `keep` has indices of trees."""
        super().__init__(trees, False)
        self._weights, self._keep = weights, keep
        self._item: list[dict[int, int]] = []
        """For each tree, the item of each branch that is the first with its split."""

    def lost(self, supertree: Topology) -> list[list[int]]:
        """For each tree, the branches that the supertree does not display."""
        restrictor = Restrictor(supertree)
        return [missing_splits(tree, restrictor.induce(tree.taxon)[0]) for tree in self.trees]

    def cost(self, supertree: Topology) -> int:
        lost = self.lost(supertree)
        if any(lost[at] for at in self._keep):
            return sum(sum(own.values()) for own in self._weights) + 1
        return sum(
            own[node] for own, nodes in zip(self._weights, lost, strict=True) for node in nodes
        )

    def items(self) -> Known:
        first: dict[object, tuple[int, int]] = {}
        total: dict[tuple[int, int], int] = {}
        fixed = set()
        for at, keys in enumerate(split_keys(self.trees)):
            for node, key in keys.items():
                branch = first.setdefault(key, (at, node))
                total[branch] = total.get(branch, 0) + self._weights[at][node]
                if at in self._keep:
                    fixed.add(branch)

        starts = [0, *accumulate(tree.size for tree in self.trees)]
        place = {branch: starts[branch[0]] + branch[1] for branch in total}
        crossings = Crossings(self.trees)
        candidates = ints(place.values() if can_cross_all(self.trees) else ())
        contested = set(crossings.crossing_any(candidates))
        order = sorted(total, key=lambda branch: (place[branch] not in contested, -total[branch]))
        self._item = [{} for _ in self.trees]
        for item, (at, node) in enumerate(order):
            self._item[at][node] = item
        ranked = ints(place[branch] for branch in order[: min(len(contested), MAX_RIVALS)])
        owners = ints([-1]) * starts[-1]
        for item, where in enumerate(ranked):
            owners[where] = item
        rivals = crossings.graph(ranked, owners, len(ranked)) + [0] * (len(order) - len(ranked))
        protected = frozenset(self._item[at][node] for at, node in fixed)
        self._known = Known([total[branch] for branch in order], protected, rivals)
        return self._known

    def kept_by(self, supertree: Topology) -> set[int]:
        lost = zip(self._item, self.lost(supertree), strict=True)
        gone = {items[node] for items, nodes in lost for node in nodes if node in items}
        return set(range(len(self._known.weights))) - gone

    def _collapsed(self, at: int, kept: set[int]) -> list[int]:
        items = self._item[at]
        return [node for node in self._weights[at] if items.get(node) not in kept]

    def remaining(self, kept: set[int]) -> list[Topology]:
        return [
            tidy(tree, self._collapsed(at, kept))[0] if self._item[at] else NO_TREE
            for at, tree in enumerate(self.trees)
        ]

    def clash(self, kept: set[int], conflict: Suspects) -> Iterable[Iterable[int]]:
        """A branch of a small tree goes only if all the branches that were fused into it do."""
        keep = marks(conflict.taxa, max(conflict.taxa) + 1)
        small, groups = [], dict[tuple[int, int], list[int]]()
        for place, at in enumerate(conflict.trees):
            tree, image = tidy(blanked(self.trees[at], keep))
            small.append(tree)
            for node, item in self._item[at].items():
                if image[node] > 0 and tree.taxon[image[node]] < 0:
                    groups.setdefault((place, image[node]), []).append(item)
        needed = {branch for branch, items in groups.items() if not kept.isdisjoint(items)}
        # With one branch from each tree, a conflict that can spare no tree can spare no branch.
        for branch in sorted(needed) if len(needed) > len(small) else ():
            checkpoint()
            rest = [
                tidy(
                    tree, [n for n in tree.inner_branches() if (place, n) not in needed - {branch}]
                )[0]
                for place, tree in enumerate(small)
            ]
            if solve(rest, Method()).supertree is None:
                needed.remove(branch)
        return [groups[branch] for branch in needed]

    def local_search(
        self, start: Topology, offer: Callable[[Topology], Topology], rng: Random
    ) -> Iterator[None]:
        weights, protected = self._known.weights, self._known.protected
        heavy = 4 * sum(weights) + 1
        own = [
            {node: heavy if item in protected else weights[item] for node, item in items.items()}
            for items in self._item
        ]
        return climb(self.trees, own, start, offer, rng)
