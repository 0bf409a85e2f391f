"""Drops the later copies of a tree. Safe for both problems: a copy asks for nothing new."""

from collections import Counter
from collections.abc import Sequence

from ..limits import checkpoint
from ..trees.splits import Restrictor, displays
from ..trees.topology import Topology
from .rule import Effort, Reduction, keeping


def drop_repeats(trees: Sequence[Topology], strict: bool, effort: Effort) -> Reduction | None:
    """Keep the first of each tree. Fingerprints find the copies, and a comparison confirms."""
    outlines = [(tree.size, sum(tree.taxon)) for tree in trees]
    alike = Counter(outlines)
    first: dict[int, int] = {}
    kept = []
    for index, tree in enumerate(trees):
        checkpoint()
        twin = index
        if alike[outlines[index]] > 1:
            twin = first.setdefault(_fingerprint(tree), index)
        if twin == index or not displays(Restrictor(trees[twin]), tree, strict=True):
            kept.append(index)
    return keeping(trees, kept)


def _fingerprint(tree: Topology) -> int:
    """The same for any rooting and order of one tree, and rarely for two different trees."""
    below = [(taxon + 1) ** 3 for taxon in tree.taxon]
    total = sum(below)
    for node in range(tree.size - 1, 0, -1):
        below[tree.parent[node]] += below[node]
    return hash(frozenset([min(side, total - side) for side in below]))
