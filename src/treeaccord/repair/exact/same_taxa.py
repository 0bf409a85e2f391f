"""The fewest taxa for binary trees that are all on the same taxa, in polynomial time.

The kernel needs rooted trees, and a taxon that stays can be the root. So each taxon in turn either
stays, as the root, or goes for good. Once as many have gone as the best repair drops, that repair
is the least.
"""

from ...trees.splits import Restrictor
from ...trees.topology import Topology, ints, marks, renumber, restrict, rooted_at, weights_of
from ..best import BestSoFar
from ..drops.taxa import TaxonDrops
from ..work import Search, Work, reading
from ._same_taxa import Table

_MOST_TAXA = 1000
_MOST_STEPS = 5 * 10**9
"""For one root. The table cannot be paused, and this takes a few seconds."""
_WORD = 64


def _steps(trees: int, taxa: int) -> int:
    """For each pair of taxa: a set of taxa for each tree, and then the members of that set."""
    return taxa**2 * (trees * (4 + taxa // _WORD) + taxa)


def applies(trees: list[Topology]) -> bool:
    taxa = set(trees[0].leaves()) if trees else set()
    return (
        len(trees) > 2
        and len(taxa) <= _MOST_TAXA
        and _steps(len(trees), len(taxa)) <= _MOST_STEPS
        and all(tree.is_binary() and set(tree.leaves()) == taxa for tree in trees)
    )


def by_common_taxa(drops: TaxonDrops, best: BestSoFar) -> Search:
    """Try each taxon as the root, and raise the bound by one for each that is tried."""
    trees, protected = drops.trees, drops.conflicts.protected
    left = list(trees[0].leaves())
    for gone in range(len(left) - 3):
        # The likelier a root is to stay, the sooner there is a good repair.
        involved = drops.conflicts.involvement.get
        root = min(left, key=lambda taxon: (taxon not in protected, involved(taxon, 0)))
        left.remove(root)
        rooted, taxa = renumber([_below(tree, root, left) for tree in trees])
        weights = weights_of(1 + len(taxa) if taxon in protected else 1 for taxon in taxa)
        kept = [root, *(taxa[number] for number in Table(rooted, weights).heaviest())]
        best.offer(restrict(trees[0], marks(kept, drops.taxa)))
        best.raise_bound(best.repair.cost if root in protected else min(best.repair.cost, gone + 1))
        yield reading(trees, passes=4).plus(Work(word_steps=_steps(len(trees), len(left))))


def _below(tree: Topology, root: int, taxa: list[int]) -> Topology:
    rooted, _ = rooted_at(tree, tree.taxon.index(root), on_branch=True)
    return Restrictor(rooted).induce(ints(taxa))[0]
