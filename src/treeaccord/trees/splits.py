"""Restriction of a large tree to few taxa, and comparison of splits, without bit sets."""

from . import _compare
from .topology import Ints, Topology


class Restrictor:
    """Restricts one tree to many sets of taxa, each at a cost near the set's own size."""

    def __init__(self, tree: Topology) -> None:
        self.tree = tree
        self._ancestry = _compare.Ancestry(*tree)

    def induce(self, taxa: Ints) -> tuple[Topology, Ints]:
        """The rooted tree on those of `taxa` that the tree has, and each node's number there.

        Negative entries are skipped, so another tree's `taxon` array will do.
        """
        parent, taxon, origin = self._ancestry.induce(taxa)
        return Topology(parent, taxon), origin

    def common_ancestor(self, one: int, other: int) -> int:
        return self._ancestry.common_ancestor(min(one, other), max(one, other))


def match_splits(tree: Topology, other: Topology) -> Ints:
    """For each branch of `tree`, a branch of `other` with the same split, or -1.

    The trees have the same taxa. Either may be rooted.
    """
    return _compare.match_splits(*tree, *other)


def missing_splits(tree: Topology, other: Topology) -> list[int]:
    """The branches of `tree` whose splits `other`, on the same taxa, lacks."""
    return _compare.unmatched(match_splits(tree, other))


def displays(large: Restrictor, small: Topology, strict: bool) -> bool:
    """Does `large` have all the taxa and splits of `small` and, if strict, no more among them?"""
    induced, _ = large.induce(small.taxon)
    return (
        induced.leaf_count() == small.leaf_count()
        and not missing_splits(small, induced)
        and not (strict and missing_splits(induced, small))
    )
