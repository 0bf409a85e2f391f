"""Branches as the things to drop. Equal splits of different trees are one item."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from random import Random

from ...check.solve import Method, solve
from ...engine import Suspects
from ...limits import checkpoint
from ...trees._crossing import Crossings
from ...trees.splits import Restrictor, missing_splits
from ...trees.topology import NO_TREE, Ints, Topology, blanked, ints, marks, tidy
from ..conflicts import Conflicts
from ..heuristics.climb import Offer, climb
from ..request import Request
from ..result import Branch
from .base import MAX_CROSSING, Drops, Items, Lifted, can_cross_all
from .shared import SharedTaxa
from .split_keys import split_keys


class BranchDrops(Drops):
    """Branches that differ only in unshared taxa stand or fall together, and are one here."""

    def __init__(self, shared: SharedTaxa, request: Request) -> None:
        super().__init__(shared, request)
        self.weights = list(map(_summed, request.weights, shared.trees, shared.images))
        """For each tree, those of its inner branches."""

    def lost(self, supertree: Topology) -> list[list[int]]:
        """For each tree, the branches that the supertree does not display."""
        restrictor = Restrictor(supertree)
        return [missing_splits(tree, restrictor.induce(tree.taxon)[0]) for tree in self.trees]

    def cost(self, supertree: Topology) -> int:
        lost = self.lost(supertree)
        if any(lost[at] for at in self.request.trees):
            return sum(sum(own.values()) for own in self.weights) + 1
        return sum(
            own[node] for own, nodes in zip(self.weights, lost, strict=True) for node in nodes
        )

    def items(self) -> Items:
        return BranchItems(self)

    def lift(self, supertree: Topology) -> Lifted:
        inputs, left, dropped = self.shared.inputs, [], []
        for at, lost in enumerate(map(set, self.lost(supertree))):
            nodes = [node for node, image in enumerate(self.shared.images[at]) if image in lost]
            left.append(inputs[at].collapsed(nodes))
            side = inputs.table.branch_sides(inputs[at].topology)
            dropped += [Branch(at + 1, inputs.table.named(side(node))) for node in nodes]
        return Lifted(self.shared.widened(supertree, left), left, tuple(dropped))


def _summed(weights: dict[int, int], shape: Topology, image: Ints) -> dict[int, int]:
    total: Counter[int] = Counter()
    for node, weight in weights.items():
        total[image[node]] += weight
    return {node: total[node] for node in shape.inner_branches()}


class BranchItems(Items):
    def __init__(self, drops: BranchDrops) -> None:
        self._drops, self.trees, self.weights = drops, drops.trees, drops.weights
        first: dict[object, tuple[int, int]] = {}
        total: dict[tuple[int, int], int] = {}
        fixed = set()
        for at, keys in enumerate(split_keys(self.trees)):
            for node, key in keys.items():
                branch = first.setdefault(key, (at, node))
                total[branch] = total.get(branch, 0) + self.weights[at][node]
                if at in drops.request.trees:
                    fixed.add(branch)

        starts = [0, *accumulate(tree.size for tree in self.trees)]
        place = {branch: starts[branch[0]] + branch[1] for branch in total}
        crossings = Crossings(self.trees)
        candidates = ints(place.values() if can_cross_all(self.trees) else ())
        contested = set(crossings.crossing_any(candidates))
        order = sorted(total, key=lambda branch: (place[branch] not in contested, -total[branch]))
        self._item: list[dict[int, int]] = [{} for _ in self.trees]
        """For each tree, the item of each branch that is the first with its split."""
        for item, (at, node) in enumerate(order):
            self._item[at][node] = item
        ranked = ints(place[branch] for branch in order[: min(len(contested), MAX_CROSSING)])
        owners = ints([-1]) * starts[-1]
        for item, where in enumerate(ranked):
            owners[where] = item
        crossing = crossings.graph(ranked, owners, len(ranked)) + [0] * (len(order) - len(ranked))
        protected = frozenset(self._item[at][node] for at, node in fixed)
        self.conflicts = Conflicts([total[branch] for branch in order], protected, crossing)

    def kept_by(self, supertree: Topology) -> set[int]:
        lost = zip(self._item, self._drops.lost(supertree), strict=True)
        gone = {items[node] for items, nodes in lost for node in nodes if node in items}
        return set(range(len(self.conflicts.weights))) - gone

    def _collapsed(self, at: int, kept: set[int]) -> list[int]:
        items = self._item[at]
        return [node for node in self.weights[at] if items.get(node) not in kept]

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

    def local_search(self, start: Topology, offer: Offer, rng: Random) -> Iterator[None]:
        weights, protected = self.conflicts.weights, self.conflicts.protected
        heavy = 4 * sum(weights) + 1
        own = [
            {node: heavy if item in protected else weights[item] for node, item in items.items()}
            for items in self._item
        ]
        return climb(self.trees, own, start, offer, rng)
