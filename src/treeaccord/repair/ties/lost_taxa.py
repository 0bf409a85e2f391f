"""For dropping trees: the taxa that some least repair loses, as it drops every tree with them.

It is not enough that each of a taxon's trees goes in some least repair. They must go at once.
"""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

from ...trees.topology import NO_TREE
from ..best import Ties
from ..drops.trees import TreeDrops
from ..terms import Terms
from ..work import finished
from .again import at_cost, repaired_again


def lost_taxa(drops: TreeDrops, ties: Ties, *, only_seen: bool) -> Iterator[int]:
    """First those that the ties at hand lose. Unless `only_seen`, then all the others."""
    doubtful = {}
    for items, taxa in _taxa_by_their_trees(drops).items():
        if any(items <= tie.dropped for tie in ties.examples):
            yield from taxa
        elif items <= ties.ever and not only_seen:
            doubtful[items] = taxa
    for items, taxa in doubtful.items():
        if _can_go_together(drops, ties, items):
            yield from taxa


def _taxa_by_their_trees(drops: TreeDrops) -> dict[frozenset[int], list[int]]:
    """The taxa that can be lost, by the items that must all go for that."""
    item_of = {at: item for item, indices in enumerate(drops.inputs_of) for at in indices}
    free, staying = drops.terms.free_trees(), set[int]()
    items_with: dict[int, set[int]] = defaultdict(set)
    for at, tree in enumerate(drops.shared.inputs.topologies()):
        for taxon in tree.leaves():
            items = items_with[taxon]
            if at in free:
                continue
            if at in item_of:
                items.add(item_of[at])
            else:
                staying.add(taxon)  # This tree rules nothing out, so dropping it never pays.
    taxa = defaultdict(list)
    for taxon in sorted(items_with.keys() - staying):
        taxa[frozenset(items_with[taxon])].append(taxon)
    return taxa


def _can_go_together(drops: TreeDrops, ties: Ties, items: frozenset[int]) -> bool:
    """Repairs the other trees, with the cost that these leave."""
    gone, conflicts = items | ties.always, drops.conflicts
    allowed = ties.examples[0].cost - conflicts.cost(gone)
    if allowed < 0:
        return False
    trees = [NO_TREE if item in gone else tree for item, tree in enumerate(drops.trees)]
    staying = set(range(len(trees))) - ties.ever
    terms = Terms("trees", drops.strict, [], staying, set(), conflicts.weights)
    return finished(repaired_again(trees, terms, at_cost(allowed), Random(0))) is not None
