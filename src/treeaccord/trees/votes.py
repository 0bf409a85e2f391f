"""What each input tree says about each branch of a supertree.

On the taxa that they share, a tree *supports* a branch if it has its split, and *contradicts* it if
it has one that crosses it. Otherwise it is silent: it lacks the taxa, or leaves the matter open.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .splits import Restrictor, crossed_splits, match_splits
from .topology import Topology, tidy


class Ballot(NamedTuple):
    """One tree's votes, each for the branches from a node up to an ancestor."""

    support: list[tuple[int, int]]
    contradict: list[tuple[int, int]]


def ballots(supertree: Topology, trees: Sequence[Topology]) -> Iterator[Ballot]:
    restrictor = Restrictor(supertree)
    for tree in trees:
        shown, origin = restrictor.induce(tree.taxon)
        if shown.leaf_count() < tree.leaf_count():
            tree = tidy(Restrictor(tree).induce(shown.taxon)[0])[0]
        match = match_splits(shown, tree)
        inner = shown.inner_branches()
        same = [node for node in inner if match[node] >= 0 and tree.taxon[match[node]] < 0]
        other = [node for node in inner if match[node] < 0]
        if other and not tree.is_binary():
            other = crossed_splits(shown, tree)
        yield Ballot(
            *([(origin[node], origin[shown.parent[node]]) for node in own] for own in (same, other))
        )


def count_votes(supertree: Topology, trees: Sequence[Topology]) -> tuple[list[int], list[int]]:
    """For each node's branch, how many trees support it and how many contradict it."""
    totals = [0] * supertree.size, [0] * supertree.size
    for ballot in ballots(supertree, trees):
        for total, paths in zip(totals, ballot, strict=True):
            for low, high in paths:
                total[low] += 1
                total[high] -= 1
    for total in totals:
        for node in range(supertree.size - 1, 0, -1):
            total[supertree.parent[node]] += total[node]
    return totals
