"""Drops a tree that another one implies. Safe for both problems.

Displaying is transitive, and so is agreeing. A supertree of the others thus fits a tree that one of
them displays or, for agreement, agrees with.
"""

from collections.abc import Sequence
from functools import cache

from ..limits import paced
from ..trees.splits import Restrictor, displays
from ..trees.topology import Topology
from .rule import SET_ITEMS_PER_NODE, Effort, Reduction, keeping

_TRIES = 8
"""How many of the trees that have all of its taxa a tree is held against."""


def drop_implied(trees: Sequence[Topology], strict: bool, effort: Effort) -> Reduction | None:
    """Keep the trees, from the largest down, that no kept one implies."""
    restrictor = cache(lambda index: Restrictor(trees[index]))
    holders: dict[int, set[int]] = {}
    kept = []
    for index in sorted(range(len(trees)), key=lambda at: -trees[at].size):
        tree, taxa = trees[index], trees[index].leaves()
        hosts = set(holders.get(taxa[0], ()))
        for taxon in taxa:
            if not hosts or not effort.afford(len(hosts) // SET_ITEMS_PER_NODE):
                hosts.clear()
                break
            hosts &= holders.get(taxon, set())
        if not any(displays(restrictor(host), tree, strict) for host in sorted(hosts)[:_TRIES]):
            kept.append(index)
            for taxon in paced(taxa):
                holders.setdefault(taxon, set()).add(index)
    return keeping(trees, sorted(kept))
