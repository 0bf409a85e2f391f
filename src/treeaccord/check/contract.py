"""Removes from a supertree the branches that no input asks for.

An engine may resolve more than the inputs say, and a reader would take those branches for
findings. Contracting a branch adds no split, so the same test serves both problems.
"""

from collections.abc import Iterable

from ..limits import checkpoint
from ..trees.splits import Restrictor, match_splits
from ..trees.topology import Topology, tidy
from ._contract import Needs


def least_resolved(supertree: Topology, trees: Iterable[Topology]) -> Topology:
    """Contract branches until each that is left is needed to display some tree."""
    restrictor, needs = Restrictor(supertree), Needs(*supertree)
    for tree in trees:
        checkpoint()
        induced, origin = restrictor.induce(tree.taxon)
        needs.add(*induced, origin, match_splits(induced, tree))
    return tidy(supertree, needs.spare())[0]
