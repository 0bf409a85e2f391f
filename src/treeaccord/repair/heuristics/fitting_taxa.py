"""A local search for the supertree on the most taxa that loses no branch among them."""

from functools import partial
from random import Random

from ...trees.topology import Topology, marks, restrict, weights_of, with_taxa
from ..best import BestSoFar
from ..drops.taxa import TaxonDrops
from ..work import Search, Work
from .climb import Climb
from .stepwise import connected_order

_TAXA_PER_ONE_THAT_MAKES_WAY = 20
_LEAST_LUCK = 0.2
"""A taxon's conflicts count times this plus a random fraction, so that the order varies."""


def add_fitting_taxa(drops: TaxonDrops, best: BestSoFar, rng: Random) -> Search:
    """Add taxa wherever they fit, those in the least conflict first.

    Then a few of the best tree's taxa make way, and the others are tried again. The supertrees are
    binary, and so cannot agree with a polytomy.
    """
    trees, involvement = drops.trees, drops.conflicts.involvement
    if not trees or (drops.strict and not all(tree.is_binary() for tree in trees)):
        return
    climb = Climb(trees, [weights_of([1]) * tree.size for tree in trees], drops.taxa, rng)
    insert = partial(climb.climber.insert, only_if_free=True)
    order, supertree = connected_order(trees), best.repair.supertree
    while True:
        if (missing := 3 - supertree.leaf_count()) > 0:
            absent = [taxon for taxon in order[:3] if taxon not in supertree.taxon]
            supertree = with_taxa(supertree, absent[:missing])
        climb.load(supertree)
        yield from climb.offering(climb.each(insert, order), best.offer)
        supertree = best.repair.supertree
        gone = _making_way(supertree, drops.conflicts.protected, rng)
        supertree = restrict(supertree, marks(set(supertree.leaves()) - gone, drops.taxa))
        order.sort(key=lambda taxon: (1 + involvement.get(taxon, 0)) * (_LEAST_LUCK + rng.random()))
        order.sort(key=gone.__contains__)
        yield Work(items=2 * drops.taxa)


def _making_way(supertree: Topology, protected: frozenset[int], rng: Random) -> set[int]:
    """Some neighbouring leaves, as they stand in the way of the same taxa; and one other."""
    loose = [taxon for taxon in supertree.leaves() if taxon not in protected]
    first = rng.randrange(len(loose) + 1)
    count = rng.randint(1, 3 + len(loose) // _TAXA_PER_ONE_THAT_MAKES_WAY)
    return {*loose[first : first + count], *rng.sample(loose, min(len(loose), 1))}
