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
from ..work import Search, Work, reading
from ._kept_side import MOST_TAXA, KeptSide

_STEPS_PER_PAUSE = 5_000_000


def applies(trees: list[Topology]) -> bool:
    return 0 < taxon_count(trees) <= MOST_TAXA


def by_kept_side(drops: TaxonDrops, best: BestSoFar, guide: Topology) -> Search:
    """Find the most taxa that can stay. They go in the guide's order, as relatives bound best."""
    trees, protected, method = drops.trees, drops.conflicts.protected, Method(drops.strict)
    taxa = ints(sorted(guide.leaves(), key=lambda taxon: taxon not in protected))
    numbers, fixed = inverse(taxa, drops.taxa), len(protected.intersection(taxa))
    kernel = KeptSide(len(taxa), fixed, drops.strict)
    for tree in trees:
        checkpoint()
        kernel.add_tree(*tree.relabel(numbers))
        yield Work(word_steps=tree.leaf_count() ** 3)
    kernel.begin()
    while kernel.unsolved:
        if (proposed := kernel.search(_STEPS_PER_PAUSE)) is None:
            yield Work(word_steps=_STEPS_PER_PAUSE)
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
            yield reading(trees, passes=4).plus(Work(decisions=1))
        best.raise_bound(len(taxa) - fixed - kernel.best - kernel.unsolved)
