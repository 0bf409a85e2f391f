"""Keeps each branch in turn if it fits with those before it, all in one run of BUILD.

A branch can fit and yet be many moves away from the supertree at hand, where no local search finds
it. With ranks this is also the Open Tree's rule (Redelings and Holder 2017), and a good start.
"""

from random import Random

from ...trees.topology import Topology, from_parents, weights_of
from ..best import BestSoFar
from ..drops.branches import BranchDrops
from ..work import Search, Steps, Work, reading
from ._in_turn import InTurn
from .rooter import Rooter


def regain(drops: BranchDrops, best: BestSoFar, rng: Random) -> Search:
    """For ever: keep what the best repair keeps, and add what else fits, the heaviest first."""
    weights = drops.conflicts.weights
    while True:
        lost = sorted(best.repair.dropped)
        if not drops.terms.ranked:
            lost.sort(key=lambda item: (-weights[item], rng.random()))
        best.offer((yield from kept_in_turn(drops, lost, best.repair.supertree)))


def kept_in_turn(drops: BranchDrops, order: list[int], guide: Topology) -> Steps[Topology]:
    """A supertree with these items in turn, after all the others. The guide displays the others."""
    conflicts, doubtful = drops.conflicts, set(order)
    sure = [item for item in conflicts.involvement if item not in doubtful]
    # What is known not to fit would only stand in the way of later items.
    hopeless = conflicts.hitting_set(sure + order)
    turns = weights_of([0]) * len(conflicts.weights)
    for turn, item in enumerate(order, 1):
        turns[item] = turn
    trees, turns_by_tree = drops.remaining(hopeless, drops.by_tree(turns))
    yield reading(trees).plus(Work(items=2 * (len(sure) + len(order))))
    useful = [at for at, tree in enumerate(trees) if tree.split_count()]
    if not useful:
        return guide
    rooted, origins = Rooter(trees).rooted(useful, guide)
    build = InTurn(rooted, origins, [turns_by_tree[at] for at in useful], drops.taxa)
    yield reading(trees, passes=4).plus(Work(stuck_leaves=build.leaves_read))
    return guide if build.stuck else from_parents(*build.supertree())
