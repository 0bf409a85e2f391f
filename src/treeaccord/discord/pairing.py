"""One tree held against the reference, in the form that this package's kernels take."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..trees.splits import crossed_splits
from ..trees.topology import Ints, Topology, ints, tidy
from ..trees.votes import Ballot, ballots
from ._factors import linked


class Pairing(NamedTuple):
    """A tree's ballot, with what else the kernels need of it."""

    ballot: Ballot
    links: Ints
    """For each leaf of the ballot's tree, the same leaf in its `shown`; -1 for inner nodes."""
    crossing: Ints
    """The tree's own branches that the reference contradicts."""


def pairings(reference: Topology, trees: Sequence[Topology]) -> Iterator[Pairing]:
    scratch, is_binary = ints([0]) * (max(reference.taxon) + 1), reference.is_binary()
    for ballot in ballots(reference, trees):
        tree, shown, crossing = ballot.tree, ballot.shown, ballot.lost
        if crossing and not is_binary:
            crossing = ints(crossed_splits(tree, tidy(shown)[0]))
        yield Pairing(ballot, linked(tree.taxon, shown.taxon, scratch), crossing)
