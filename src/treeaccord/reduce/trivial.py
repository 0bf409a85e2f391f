"""Drops trees that constrain nothing. Safe for both problems.

Any tree on the right taxa displays, and agrees with, a tree of up to three taxa. It also displays a
star. Their taxa may go anywhere in the supertree.
"""

from collections.abc import Sequence

from ..trees.topology import Topology, taxa_of, with_taxa
from .rule import Effort, Reduction, keeping


def drop_trivial(trees: Sequence[Topology], strict: bool, effort: Effort) -> Reduction | None:
    def lift(supertree: Topology) -> Topology:
        return with_taxa(supertree, sorted(set(taxa_of(trees)).difference(supertree.leaves())))

    return keeping(trees, [at for at, tree in enumerate(trees) if tree.constrains(strict)], lift)
