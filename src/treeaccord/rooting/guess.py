"""First guesses at the roots. A bad guess costs rounds, never correctness."""

from ..trees.splits import Restrictor
from ..trees.topology import Topology
from ._guess import closest_branch
from .roots import at_node, on_branch


def guess_place(tree: Topology, guide: Restrictor | None, strict: bool) -> int:
    """The place in `tree` that best matches the root of a supertree of other trees."""
    if guide is None:
        return at_node(0)
    shared, _ = guide.induce(tree.taxon)
    if shared.size < 3:
        return at_node(0)
    ends = shared.ends()
    branch, at_upper_end = closest_branch(*tree, shared.taxon, ends[1])
    if strict and ends[ends[1]] == shared.size:
        return on_branch(branch)
    if at_upper_end or tree.taxon[branch] >= 0:
        return at_node(tree.parent[branch])
    return at_node(branch)
