"""The fewest taxa where so many must go that it is quicker to search those that stay.

The kernel knows only quartets on which two trees disagree. Each set that it proposes is checked in
full, and if that fails, the kernel is told of the conflict.
"""

from functools import partial

from ...check.shrink import shrink
from ...check.solve import Method, solve
from ...engine import Fit
from ...limits import checkpoint
from ...trees.topology import Topology, ints, inverse, marks, restrict, taxon_count
from ..best import BestSoFar
from ..drops.taxa import TaxonDrops
from ..scheduler import Search
from ._kept_side import MOST_TAXA, KeptSide

_STEPS, _STEPS_PER_MICROSECOND = 5_000_000, 400


def applies(trees: list[Topology]) -> bool:
    return 0 < taxon_count(trees) <= MOST_TAXA


def by_kept_side(drops: TaxonDrops, best: BestSoFar, guide: Topology) -> Search:
    """Related taxa bound each other best, so they are taken in the order of a supertree."""
    trees, protected, method = drops.trees, drops.conflicts.protected, Method(drops.strict)
    taxa = ints(sorted(guide.leaves(), key=lambda taxon: taxon not in protected))
    numbers, fixed = inverse(taxa, drops.taxa), len(protected.intersection(taxa))
    kernel = KeptSide(len(taxa), fixed, drops.strict)
    for tree in trees:
        checkpoint()
        kernel.add_tree(*tree.relabel(numbers))
        # The table is sure to end, and the search needs all of it: so it counts as less work.
        yield tree.leaf_count() ** 3 / 500
    kernel.begin()
    while kernel.unsolved:
        if (proposed := kernel.search(_STEPS)) is None:
            yield _STEPS / _STEPS_PER_MICROSECOND
        else:
            keep = marks(map(taxa.__getitem__, proposed), drops.taxa)
            left = [restrict(tree, keep) for tree in trees]
            if isinstance(answer := solve(left, method), Fit):
                kernel.accept()
                best.offer(answer.supertree)
            else:
                decide = partial(solve, method=method)
                conflict, _ = shrink(left, answer.suspects, decide, drops.strict, in_trees=False)
                kernel.forbid(map(numbers.__getitem__, conflict.taxa))
            yield 200 + 30 * len(trees)
        best.raise_bound(len(taxa) - fixed - kernel.best - kernel.unsolved)
