"""How many trees of a family have a given cluster. Sets of taxa are bit sets."""

import heapq
from collections.abc import Iterator
from itertools import count
from math import comb

from ..limits import checkpoint
from .family import Choice, Clades, Family, Leaf, Loose, insertions

_Term = tuple[int, Family, int]
"""So many trees for each one of a smaller family that has a cluster."""


class Shares:
    """Counts the trees of one family that have a cluster, without listing them."""

    def __init__(self, family: Family) -> None:
        self._family, self._known = family, dict[Family, int]()

    def trees_with(self, cluster: int) -> int:
        """How many have it. Going from larger families to smaller meets each just once."""
        total, order = 0, count()
        factors = {(self._family, cluster): 1}
        queue = [(0, next(order), self._family, cluster)]
        while queue:
            checkpoint()
            *_, family, cluster = heapq.heappop(queue)
            factor = factors.pop((family, cluster))
            if cluster.bit_count() in (1, family.size):
                total += factor * family.count
                continue
            for ways, part, inner in self._terms(family, cluster):
                if (part, inner) not in factors:
                    heapq.heappush(queue, (-part.size, next(order), part, inner))
                factors[part, inner] = factors.get((part, inner), 0) + factor * ways
        return total

    def _terms(self, family: Family, cluster: int) -> Iterator[_Term]:
        """The trees that have the cluster, in terms of those of the smaller families."""
        if isinstance(family, Clades):
            touched = [part for part in family.parts if self._taxa(part) & cluster]
            first, ways = touched[0], family.count // touched[0].count
            if len(touched) == 1:
                yield ways, first, cluster
            elif sum(part.size for part in touched) == cluster.bit_count():
                inside, outside = len(touched), len(family.parts) - len(touched)
                ways *= insertions(1, inside - 1) * insertions(1, outside)
                yield ways // insertions(1, inside + outside - 1), first, self._taxa(first)
        elif isinstance(family, Loose):
            base, inner = family.base, cluster & self._taxa(family.base)
            size, inside = inner.bit_count(), (cluster ^ inner).bit_count()
            outside = len(family.taxa) - inside
            if inner:
                ways = insertions(size, inside) * insertions(base.size - size + 1, outside)
                yield ways, base, inner
            else:
                ways = insertions(1, inside - 1) * insertions(base.size, outside + 1)
                yield ways, base, self._taxa(base)
        elif isinstance(family, Choice):
            yield from self._in_options(family, cluster)

    def _in_options(self, family: Choice, cluster: int) -> Iterator[_Term]:
        """A choice's terms. The cluster's twins must all go to its side, where any will do."""
        wanted = [sum(cluster >> twin & 1 for twin in group) for group in family.twins]
        others = cluster & ~sum(1 << twin for group in family.twins for twin in group)
        for left, right, shares in family.options:
            for host, beside in ((left, right), (right, left)):
                if others & ~self._taxa(host):
                    continue
                ways, inner = beside.count, others
                for group, share, needed in zip(family.twins, shares, wanted, strict=True):
                    there = group[:share] if host is left else group[share:]
                    ways *= comb(len(group) - needed, len(group) - len(there))
                    inner |= sum(1 << twin for twin in there[:needed])
                if ways:
                    yield ways, host, inner

    def _taxa(self, family: Family) -> int:
        if family in self._known:
            return self._known[family]
        todo = [family]
        while todo:
            parts, loose = _parts(todo[-1])
            if waiting := [part for part in parts if part not in self._known]:
                todo += waiting
            else:
                self._known[todo.pop()] = loose + sum(map(self._known.__getitem__, parts))
        return self._known[family]


def _parts(family: Family) -> tuple[list[Family], int]:
    """Families and further taxa that together have a family's taxa."""
    if isinstance(family, Clades):
        return list(family.parts), 0
    if isinstance(family, Loose):
        return [family.base], sum(1 << taxon for taxon in family.taxa)
    if isinstance(family, Choice):
        return list(family.options[0][:2]), 0
    assert isinstance(family, Leaf)
    return [], 1 << family.taxon
