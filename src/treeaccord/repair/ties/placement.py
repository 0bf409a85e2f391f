"""Chooses among the supertrees of the repaired trees, where those leave a taxon's place open.

The taxa of one study tend to be relatives, so a taxon that an input lacks more likely lies outside
that input's clades than within them. BUILD nests nothing deeper than the inputs demand. It needs a
root, and the middle of a supertree is the best guess at that.
"""

from collections.abc import Sequence

from ...limits import checkpoint
from ...rooting._build import Build
from ...trees.splits import Restrictor, match_splits
from ...trees.topology import Topology, restrict, rooted_at, rooted_tree, tidy, with_taxa


def well_placed(supertree: Topology, trees: Sequence[Topology], root: int | None) -> Topology:
    """Another supertree of the trees, with each taxon as near the middle as they allow."""
    if not (trees := [tree for tree in trees if tree.split_count()]):
        return supertree
    ends = supertree.ends()
    middle = max(node for node, end in enumerate(ends) if 2 * (end - node) > supertree.size)
    top = middle if root is None else supertree.parent[supertree.taxon.index(root)]
    guide, anchor = Restrictor(rooted_at(supertree, top)[0]), max(supertree.taxon) + 1
    rooted = []
    for tree in trees:
        checkpoint()
        shown = guide.induce(tree.taxon)[0]
        match = match_splits(shown, tree)
        spare = [v for v in shown.inner_branches() if match[v] < 0 or tree.taxon[match[v]] >= 0]
        # One more leaf at the root keeps that from being tidied away.
        rooted.append(rooted_tree(*tidy(with_taxa(shown, [anchor]), spare)[0]))
    placed = restrict(
        rooted_tree(*Build(rooted, anchor + 1, strict=False).supertree()), b"\1" * anchor
    )
    return with_taxa(placed, sorted(set(supertree.leaves()).difference(placed.leaves())))
