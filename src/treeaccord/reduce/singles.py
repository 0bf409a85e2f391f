"""Removes the taxa that are in a single tree. Safe for both problems.

Restricting a supertree shows that the smaller trees fit if the given ones do. Conversely, such
taxa can be grafted back where their one tree has them, as no other tree has a say.
"""

from collections.abc import Sequence

from ..trees.topology import Topology, occurrences, restrict
from .graft import graft
from .rule import Effort, Reduction


def drop_singles(trees: Sequence[Topology], strict: bool, effort: Effort) -> Reduction | None:
    counts = occurrences(trees)
    if 1 not in counts:
        return None
    keep = bytes([count > 1 for count in counts])
    smaller = [restrict(tree, keep) for tree in trees]
    changed = [tree for tree, rest in zip(trees, smaller, strict=True) if rest.size < tree.size]
    sources = [[index] for index in range(len(trees))]
    return Reduction(smaller, sources, lambda supertree: graft(supertree, changed))
