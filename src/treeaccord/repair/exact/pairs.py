"""Agreement subtrees of pairs of trees: exact for two binary trees, and a bound for more.

What can stay must agree within every pair. So share each taxon's weight of 1 among the pairs that
have it: the pairs' heaviest agreement subtrees then add up to at least the number that can stay.
Moving weight away from the pairs that keep a taxon tightens this bound (Lagrangian decomposition).
The taxa that all their pairs tend to keep also make a good repair.
"""

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations, count

from ...limits import checkpoint
from ...trees.splits import Restrictor, missing_splits
from ...trees.topology import Topology, ints, renumber, rooted_at, tidy
from ..best import BestSoFar
from ..drops.taxa import TaxonDrops
from ..heuristics.greedy import Greedy
from ..work import Search, Steps, Work, reading
from ._pair import Agreement

_MOST_TREES, _MOST_NODES_COMPARED, _MOST_PAIRS = 250, 30_000_000, 400
"""The largest trees and pairs within these limits are used."""
_LARGEST_TABLE = 60_000_000
"""In entries. Two caterpillars reach it at about 10,000 taxa."""
_ROUNDS_PER_REPAIR, _CHECKS_PER_REPAIR = 20, 60
_LATEST_ROUND = 0.15
"""How much the latest round counts in the running mean of how often a taxon is kept."""
_FIRST_STEP = 0.75
"""How fast weight moves. It falls with the root of the rounds, so that the shares settle."""
_LEAST_SHARE, _LEAST_WEIGHT = 1e-6, 0.02
"""Above zero, so that a share can grow again and no taxon goes without need."""


class Pair:
    """Two binary trees on the same four or more taxa."""

    def __init__(self, one: Topology, other: Topology) -> None:
        trees, self.taxa = renumber([one, other])
        rooted = sorted(map(_rooted_in_the_middle, trees), key=_table_size)
        self.table_size = _table_size(rooted[0])
        self._first, self._agreement = rooted[0], Agreement(Restrictor(rooted[1]))

    def heaviest(self, weights: Iterable[float]) -> tuple[float, set[int]]:
        """The weight and taxa of an agreement subtree. `weights` are in the order of `taxa`."""
        total, kept = self._agreement.heaviest(self._first.taxon, array("d", weights))
        return total, {self.taxa[number] for number in kept}

    @property
    def work(self) -> Work:
        """That of :meth:`heaviest`, which cuts the second tree down for each clade of the first."""
        return Work(items=3 * len(self.taxa), table_entries=self.table_size)


def _rooted_in_the_middle(tree: Topology) -> Topology:
    ends = tree.ends()
    middle = min(range(1, tree.size), key=lambda node: abs(2 * (ends[node] - node) - tree.size))
    return rooted_at(tree, middle, on_branch=True)[0]


def _table_size(rooted: Topology) -> int:
    return sum(rooted.ends()) - rooted.size * (rooted.size - 1) // 2


def _binary_part(tree: Topology) -> Topology:
    """Without the smallest clades of each polytomy."""
    if tree.is_binary():
        return tree
    ends, taxon = tree.ends(), tree.taxon[:]
    for node, children in enumerate(tree.children()):
        for child in sorted(children, key=lambda own: own - ends[own])[2 if node else 3 :]:
            taxon[child : ends[child]] = ints([-1]) * (ends[child] - child)
    return tidy(Topology(tree.parent, taxon))[0]


def _clashing_pairs(trees: list[Topology]) -> Steps[list[Pair]]:
    """The largest pairs that differ, each cut down to shared taxa on which both are binary."""
    trees = sorted(trees, key=lambda tree: -tree.size)[:_MOST_TREES]
    del trees[max(2, _MOST_NODES_COMPARED // (1 + sum(tree.size for tree in trees))) :]
    found = []
    for first, second in combinations(map(Restrictor, trees), 2):
        checkpoint()
        one = first.induce(second.tree.taxon)[0]
        if one.leaf_count() >= 4:
            other = _binary_part(tidy(second.induce(one.taxon)[0])[0])
            one = _binary_part(tidy(first.induce(other.taxon)[0])[0])
            other = tidy(second.induce(one.taxon)[0])[0]
            if missing_splits(one, other):
                found.append((one, other))
            yield reading([one, other], passes=3)
    pairs = []
    for one, other in sorted(found, key=lambda own: -own[0].size)[:_MOST_PAIRS]:
        pairs.append(Pair(one, other))
        yield reading([one, other], passes=5)
    return [pair for pair in pairs if pair.table_size <= _LARGEST_TABLE]


def by_pairs(drops: TaxonDrops, best: BestSoFar, greedy: Greedy) -> Search:
    """Raise the bound round by round, and now and then make a repair of what the pairs keep."""
    if not (pairs := (yield from _clashing_pairs(drops.trees))):
        return
    # A bonus that outweighs all else keeps the protected taxa, which are known to fit.
    bonus = dict.fromkeys(drops.conflicts.protected, drops.taxa + 1.0)
    holders = Counter(taxon for pair in pairs for taxon in pair.taxa)
    shares = [{taxon: 1 / holders[taxon] for taxon in pair.taxa} for pair in pairs]
    # More than the rounding error of a table's sums.
    margin = 1e-6 + sum(1e-15 * len(own) * sum(1 + bonus.get(t, 0) for t in own) for own in shares)
    kept_lately = dict.fromkeys(holders, 0.5)
    for round_ in count():
        most, kept = 0.0, []
        for pair, share in zip(pairs, shares, strict=True):
            kept.append(pair.heaviest(own + bonus.get(t, 0) for t, own in share.items())[1])
            most += math.fsum(map(share.__getitem__, kept[-1]))
            yield pair.work
        best.raise_bound(len(holders) - math.floor(most + margin))
        votes = Counter(taxon for own in kept for taxon in own)
        for taxon, number in holders.items():
            kept_now = (votes[taxon] / number) ** 2
            kept_lately[taxon] += _LATEST_ROUND * (kept_now - kept_lately[taxon])
        if not round_ % _ROUNDS_PER_REPAIR:
            dropped = yield from _agreeing_in_turn(pairs, kept_lately | bonus)
            yield from greedy.complete(dropped, _CHECKS_PER_REPAIR)
        if all(votes[taxon] == holders[taxon] for taxon in votes):
            return  # The pairs agree with each other, so no other shares would do better.
        _move_weight(shares, kept, _FIRST_STEP / math.sqrt(1 + round_ / 4))
        yield Work(items=2 * sum(holders.values()))


def _move_weight(shares: list[dict[int, float]], kept: list[set[int]], step: float) -> None:
    factor, totals = math.exp(-step), dict[int, float]()
    for share, taxa in zip(shares, kept, strict=True):
        for taxon in taxa:
            share[taxon] = share[taxon] * factor + _LEAST_SHARE
        for taxon, own in share.items():
            totals[taxon] = totals.get(taxon, 0) + own
    for share in shares:
        for taxon in share:
            share[taxon] /= totals[taxon]


def _agreeing_in_turn(pairs: list[Pair], weights: Mapping[int, float]) -> Steps[set[int]]:
    """The taxa to drop, if each pair keeps the most weight of what those before it have left."""
    dropped: set[int] = set()
    for pair in pairs:
        left = (0 if taxon in dropped else _LEAST_WEIGHT + weights[taxon] for taxon in pair.taxa)
        dropped |= set(pair.taxa) - pair.heaviest(left)[1]
        yield pair.work
    return dropped
