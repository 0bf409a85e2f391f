"""First guesses at the roots. A bad guess costs rounds, never correctness."""

from ..trees.splits import Restrictor
from ..trees.topology import Topology
from ._guess import closest_branch


def guess_place(tree: Topology, guide: Restrictor | None, strict: bool) -> int:
    """The place in `tree` that best matches the root of a supertree of other trees."""
    if guide is None:
        return 1
    shared, _ = guide.induce(tree.taxon)
    if shared.size < 3:
        return 1
    ends = shared.ends()
    branch, at_upper_end = closest_branch(*tree, shared.taxon, ends[1])
    if strict and ends[ends[1]] == shared.size:
        return 2 * branch
    if at_upper_end or tree.taxon[branch] >= 0:
        return 2 * tree.parent[branch] + 1
    return 2 * branch + 1
