"""The clusters that every tree of a family has, found without listing the trees."""

from collections import Counter

from ..limits import checkpoint
from ..trees.topology import Sides, Topology, set_bits
from .family import Choice, Clades, Family


def forced_nodes(family: Family, member: Topology) -> set[int]:
    """Those nodes of a rooted tree whose clusters are in every tree of the family.

    The tree's taxa are 0, 1, 2, ... from left to right. A cluster is then its least and greatest
    taxon, and the clusters that a family always has are a bit set of nodes.
    """
    sides = Sides(member)
    spans = {node: sides.span(node) for node, taxon in enumerate(member.taxon) if taxon < 0}
    node_of = {(span[0], span[-1], len(span)): node for node, span in spans.items()}
    order, users = _bottom_up(family)
    always: dict[Family, int] = {}
    for own in order:
        checkpoint()
        inside = 0
        if isinstance(own, Clades):
            for part in own.parts:
                inside |= always[part]
        elif isinstance(own, Choice):
            inside = -1
            for left, right, _ in own.options:
                inside &= always[left] | always[right]
            for twins in own.twins:
                # Twins trade places, so a cluster that parts them is not in every tree.
                for node in set_bits(inside):
                    if 0 < sum(twin in spans[node] for twin in twins) < len(twins):
                        inside ^= 1 << node
        # A loose taxon can go inside any cluster, or outside it, so nothing is forced there.
        node = node_of.get((own.low, own.high, own.size), -1)
        always[own] = inside | (1 << node if node >= 0 else 0)
        for part in own.members():
            users[part] -= 1
            if not users[part]:
                del always[part]
    return set(set_bits(always[family]))


def _bottom_up(family: Family) -> tuple[list[Family], Counter[Family]]:
    """The families that matter, smallest first, and how often each is used."""
    found, users = [family], Counter[Family]()
    for own in found:
        checkpoint()
        for part in own.members():
            users[part] += 1
            if users[part] == 1:
                found.append(part)
    return sorted(found, key=lambda own: own.size), users
