"""How freely each taxon can move in a supertree."""

from collections.abc import Sequence

from ..limits import checkpoint
from ..trees.splits import Restrictor, match_splits
from ..trees.topology import Ints, Topology

Spans = list[tuple[int, int]]


def placements(supertree: Topology, trees: Sequence[Topology]) -> dict[int, int]:
    """For each taxon of a binary supertree, on how many branches it could sit, the rest staying.

    In an input, the taxon hangs from a node whose other branches lead to some sets of taxa. It may
    go anywhere but among one of those sets. Seen from the taxon, that bars some subtrees.
    """
    restrictor, ends = Restrictor(supertree), supertree.ends()
    leaf_of = {taxon: node for node, taxon in enumerate(supertree.taxon) if taxon >= 0}
    barred: dict[int, Spans] = {taxon: [] for taxon in leaf_of}
    for tree in trees:
        checkpoint()
        shown, origin = restrictor.induce(tree.taxon)
        match, shown_ends = match_splits(tree, shown), shown.ends()
        for node, below in enumerate(tree.children()):
            taxa = [tree.taxon[child] for child in below if tree.taxon[child] >= 0]
            branches = [at for at in (*below, node) if at > 0 and tree.taxon[at] < 0]
            for branch in branches if taxa else ():
                low, high = match[branch], shown.parent[match[branch]]
                if high == 0 and shown_ends[shown_ends[1]] == shown.size:
                    high = 1 + shown_ends[1] - low  # The two branches at such a root are one.
                for taxon in taxa:
                    leaf = leaf_of[taxon]
                    far = origin[high if origin[low] <= leaf < ends[origin[low]] else low]
                    barred[taxon] += _beyond(far, leaf, ends)
    # Without the taxon, its own branch is gone, and the two beside it are one.
    return {taxon: max(1, supertree.size - 3 - _total(spans)) for taxon, spans in barred.items()}


def _beyond(node: int, leaf: int, ends: Ints) -> Spans:
    """The branches that lie behind a node as seen from a leaf, as ranges."""
    if not node <= leaf < ends[node]:
        return [(node + 1, ends[node])]
    child = node + 1
    while ends[child] <= leaf:
        child = ends[child]
    return [(1, child), (ends[child], ends[0])]


def _total(spans: Spans) -> int:
    total = reached = 0
    for start, stop in sorted(spans):
        total += max(0, stop - max(start, reached))
        reached = max(reached, stop)
    return total
