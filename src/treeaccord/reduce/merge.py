"""Merges two binary trees that combine in only one way, which lowers k. Safe for both problems.

Say they are the same on three or more shared taxa, and no branch of that common tree has further
taxa hanging from it in both. Then just one tree on all their taxa displays both, and it is binary.
A supertree fits the two exactly when it fits that one, so there is nothing to lift.
"""

from collections import Counter
from collections.abc import Sequence

from ..trees.splits import match_splits
from ..trees.topology import Topology, blanked, marks, tidy
from .graft import graft
from .rule import SET_ITEMS_PER_NODE, Effort, Reduction


def merge_pairs(trees: Sequence[Topology], strict: bool, effort: Effort) -> Reduction | None:
    """Merge each tree, from the largest down, into the first that it combines with so."""
    merged: list[Topology] = []
    sources: list[list[int]] = []
    hosts: dict[int, set[int]] = {}
    for index in sorted(range(len(trees)), key=lambda at: -trees[at].size):
        tree, into = trees[index], None
        taxa = set(tree.leaves()) if tree.is_binary() else set()
        for at, theirs in hosts.items():
            if not effort.afford(1 + len(taxa) // SET_ITEMS_PER_NODE):
                break
            shared = taxa & theirs
            if len(shared) < 3 or not effort.afford((tree.size + merged[at].size) // 4):
                continue
            if _combine_in_one_way(merged[at], tree, shared):
                into = at
                break
        if into is None:
            if taxa:
                hosts[len(merged)] = taxa
            merged.append(tree)
            sources.append([index])
        else:
            merged[into] = graft(merged[into], [tree])
            sources[into].append(index)
            hosts[into] |= taxa
    return Reduction(merged, sources) if len(merged) < len(trees) else None


def _combine_in_one_way(one: Topology, other: Topology, shared: set[int]) -> bool:
    keep = marks(shared, max(shared) + 1)
    ours, our_image = tidy(blanked(one, keep))
    theirs, their_image = tidy(blanked(other, keep))
    match = match_splits(ours, theirs)
    # Something hangs from a common branch if several branches were fused into it.
    our_pieces, their_pieces = Counter(our_image), Counter(their_image)
    return all(
        match[branch] >= 0 and (our_pieces[branch] == 1 or their_pieces[match[branch]] == 1)
        for branch in range(1, ours.size)
    )
