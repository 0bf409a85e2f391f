"""A local search for the supertree on the most taxa that loses no branch among them."""

from random import Random

from ...trees.topology import marks, restrict, weights_of, with_taxa
from ..best import BestSoFar
from ..drops.taxa import TaxonDrops
from ..scheduler import Search
from .climb import Climb
from .stepwise import connected_order


def add_fitting_taxa(drops: TaxonDrops, best: BestSoFar, rng: Random) -> Search:
    """Taxa are added wherever they fit, those in the least conflict first. Then a few of the best
    tree's taxa make way, and the others are tried again.

    The supertrees are binary, and so cannot agree with a polytomy.
    """
    trees, conflicts = drops.trees, drops.conflicts
    if not trees or (drops.strict and not all(tree.is_binary() for tree in trees)):
        return
    search = Climb(trees, [weights_of([1]) * tree.size for tree in trees], drops.taxa, rng)
    order, gone = connected_order(trees), set[int]()
    tree = best.repair.supertree

    def insert(taxon: int) -> bool:
        return search.climber.insert(taxon, True)

    while True:
        if (missing := 3 - tree.leaf_count()) > 0:
            tree = with_taxa(tree, [own for own in order[:3] if own not in tree.taxon][:missing])
        search.climber.load(*tree)
        yield from search.offering(search.each(insert, order), best.offer)
        tree = best.repair.supertree
        yield drops.taxa + len(trees)
        loose = [taxon for taxon in tree.leaves() if taxon not in conflicts.protected]
        # Neighbouring leaves are related, and stand in the way of the same taxa.
        first, count = rng.randrange(len(loose) + 1), rng.randint(1, 3 + len(loose) // 20)
        gone = set(loose[first : first + count] + rng.sample(loose, min(len(loose), 1)))
        tree = restrict(tree, marks(set(tree.leaves()) - gone, drops.taxa))
        involved = conflicts.involvement.get
        order.sort(key=lambda own: (own in gone, (1 + involved(own, 0)) * (0.2 + rng.random())))
