"""The *backed tree*: a least supertree, cut down to what no tie can take away.

An input branch is *safe* if no least repair drops it. The backed tree displays all of those, and
has no branch that they can spare. Firm branches ask for more: that every least supertree has them,
which one taxon that could sit anywhere spoils.
"""

from ...check.contract import least_resolved
from ...trees.topology import Topology, tidy
from ...trees.tree import Tree
from ...verify.display import require_supertree
from ..best import Ties
from ..drops.branches import BranchDrops
from ..result import BackedTree


def unsafe_branches(drops: BranchDrops, ties: Ties, at: int) -> set[int]:
    """An input's branches that some tie drops, as one can any that weighs nothing."""
    return {*drops.branches_of(ties.ever, at), *drops.free_branches(at)}


def safe_parts(drops: BranchDrops, ties: Ties) -> list[Topology]:
    """The inputs with only their safe branches; those that have any."""
    inputs = enumerate(drops.shared.inputs.topologies())
    safe = (tidy(tree, unsafe_branches(drops, ties, at))[0] for at, tree in inputs)
    return [tree for tree in safe if tree.split_count()]


def backed_tree(drops: BranchDrops, ties: Ties, supertree: Tree, reason: str | None) -> BackedTree:
    """`supertree` is that of one of the ties. `reason` is why some may be missing."""
    safe = safe_parts(drops, ties)
    shape = least_resolved(supertree.topology, safe)
    require_supertree(shape, safe, strict=False)
    return BackedTree(Tree(supertree.table, shape), reason is None, len(ties), reason)
