"""One tree held against the reference, in the form that this package's kernels take."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..trees.splits import crossed_splits, missing_splits
from ..trees.topology import Ints, Topology, ints, tidy
from ..trees.votes import Ballot, ballots
from ._factors import linked


class Pairing(NamedTuple):
    ballot: Ballot
    links: Ints
    """For each leaf of the ballot's tree, the same leaf in its `shown`; -1 for inner nodes."""
    crossing: Ints
    """The tree's own branches that the reference contradicts."""


def pairings(reference: Topology, trees: Sequence[Topology]) -> Iterator[Pairing]:
    scratch = ints([0]) * (max(reference.taxon) + 1)
    for ballot in ballots(reference, trees):
        tree, shown = ballot.tree, ballot.shown
        crossing = crossing_branches(tree, shown) if ballot.contradict else []
        yield Pairing(ballot, linked(tree.taxon, shown.taxon, scratch), ints(crossing))


def crossing_branches(tree: Topology, other: Topology) -> list[int]:
    """Those of a tidy tree that cross a branch of the other, which is on the same taxa."""
    other = tidy(other)[0]
    return missing_splits(tree, other) if other.is_binary() else crossed_splits(tree, other)
