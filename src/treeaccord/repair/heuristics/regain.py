"""Keeps each branch in turn if it fits with those before it, all in one run of BUILD.

A branch can fit and yet be many moves away from the supertree at hand, where no local search finds
it.
"""

from random import Random

from ...trees.topology import Topology, tidy, weights_of
from ..best import BestSoFar
from ..drops.branches import BranchDrops
from ..work import Search, Steps, Work, reading
from .builds import SURE, Rooted, pivot_of


def regain(drops: BranchDrops, best: BestSoFar, rng: Random) -> Search:
    """Keep what the best repair keeps, and add what else fits, the heaviest first.

    A branch that is given up low in the tree may have kept others out above. So it runs again
    without those that have proved hopeless, for as long as that gains something.
    """
    weights, hopeless = drops.conflicts.weights, set[int]()
    while True:
        repair = best.repair
        hopeless &= repair.dropped
        order = sorted(repair.dropped - hopeless)
        order.sort(key=lambda item: (-weights[item], rng.random()))
        supertree, more = yield from _kept_in_turn(drops, hopeless, order, repair.supertree)
        has_gained = best.offer(supertree).cost < repair.cost
        if not more or (hopeless and not has_gained):
            return
        hopeless |= more


def _kept_in_turn(
    drops: BranchDrops, dropped: set[int], order: list[int], guide: Topology
) -> Steps[tuple[Topology, set[int]]]:
    """A supertree without some items, and with those of `order` in turn after all the others.

    The guide displays those others. Also returns items that turned out not to fit with them.
    """
    conflicts, doubtful = drops.conflicts, dropped.union(order)
    sure = [item for item in conflicts.involvement if item not in doubtful]
    # What is known not to fit would only stand in the way of later items.
    dropped = dropped | conflicts.hitting_set(sure + order)
    priorities = weights_of([SURE]) * len(conflicts.weights)
    for priority, item in enumerate(reversed(order)):
        priorities[item] = priority
    trees, by_tree = drops.remaining(dropped, drops.by_tree(priorities))
    yield reading(trees).plus(Work(items=len(sure) + len(order)))
    if not (useful := [at for at, tree in enumerate(trees) if tree.split_count()]):
        return guide, set()
    trees, by_tree = [trees[at] for at in useful], [by_tree[at] for at in useful]
    built = Rooted(trees, guide, pivot_of(trees)).in_turn(by_tree, seed=0)
    yield built.work
    if built.rooted is None:
        return guide, set()
    return tidy(built.rooted)[0], {order[-1 - priority] for priority in built.hopeless}
