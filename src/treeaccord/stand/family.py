"""A set of rooted binary trees, held as the choices that make them.

Families share their members' subtrees, so 10^300 trees take little room. Each tree has one number
below the count, which gives listing (count up) and uniform sampling (draw a number).
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import comb, prod
from typing import NamedTuple

from ..trees.topology import Topology, from_parents


def insertions(present: int, added: int) -> int:
    """The ways to add leaves to a rooted binary tree: with m there, the next has 2m - 1 places."""
    factors = list(range(2 * present - 1, 2 * (present + added) - 1, 2))
    while len(factors) > 1:  # In pairs, since the numbers grow long.
        factors = [prod(factors[at : at + 2]) for at in range(0, len(factors), 2)]
    return prod(factors)


class Family:
    """`count` trees on `size` taxa."""

    __slots__ = ("count", "size")

    def __init__(self, count: int, parts: Iterable[Family]) -> None:
        self.count = count
        self.size: int = sum([part.size for part in parts])


EMPTY = Family(0, ())


class Leaf(Family):
    """The one tree on one taxon."""

    __slots__ = ("taxon",)

    def __init__(self, taxon: int) -> None:
        self.count, self.size, self.taxon = 1, 1, taxon


class Clades(Family):
    """Each part is a clade, and they are arranged in any way."""

    __slots__ = ("parts",)

    def __init__(self, parts: Sequence[Family]) -> None:
        super().__init__(insertions(1, len(parts) - 1) * prod(part.count for part in parts), parts)
        self.parts = parts


class Loose(Family):
    """Further taxa go anywhere in a tree of `base`."""

    __slots__ = ("base", "taxa")

    def __init__(self, base: Family, taxa: Sequence[int]) -> None:
        super().__init__(base.count * insertions(base.size, len(taxa)), [base, *map(Leaf, taxa)])
        self.base, self.taxa = base, taxa


class Option(NamedTuple):
    """One way to split a cluster in two."""

    left: Family
    right: Family
    shares: tuple[int, ...]
    """How many of each set of twins go left. The families have the first ones there."""


class Choice(Family):
    """The root splits the taxa in one of several ways. *Twins* are taxa that can trade places."""

    __slots__ = ("ends", "options", "twins")

    def __init__(self, options: Sequence[Option], twins: Sequence[Sequence[int]]) -> None:
        self.options, self.twins = options, twins
        counts = (
            left.count * right.count * prod(map(comb, map(len, twins), shares))
            for left, right, shares in options
        )
        self.ends = list(accumulate(counts))
        super().__init__(self.ends[-1], options[0][:2])


def tree_at(family: Family, number: int, pivot: int) -> Topology:
    """The family's tree with this number, and the pivot where its root was."""
    parent, taxon = [-1], [pivot]
    # A task is a family to build below a node, or a Loose whose base lies from `start` on.
    todo: list[tuple[Family, int, int, dict[int, int], int]] = [(family, number, 0, {}, -1)]
    while todo:
        family, number, above, traded, start = todo.pop()
        if isinstance(family, Leaf):
            parent.append(above)
            taxon.append(traded.get(family.taxon, family.taxon))
        elif isinstance(family, Clades):
            first = len(parent)
            parent.append(above)
            taxon.append(-1)
            hosts = [first, first]
            for _ in family.parts[2:]:
                number = _insert(parent, taxon, first, number, hosts)
            for part, host in zip(family.parts, hosts, strict=True):
                number, inner = divmod(number, part.count)
                todo.append((part, inner, host, traded, -1))
        elif isinstance(family, Choice):
            at = bisect_right(family.ends, number)
            left, right, shares = family.options[at]
            number, left_number = divmod(number - (family.ends[at - 1] if at else 0), left.count)
            number, right_number = divmod(number, right.count)
            traded = _trade(family.twins, shares, number, traded) if shares else traded
            todo.append((left, left_number, len(parent), traded, -1))
            todo.append((right, right_number, len(parent), traded, -1))
            parent.append(above)
            taxon.append(-1)
        elif isinstance(family, Loose) and start < 0:
            number, inner = divmod(number, family.base.count)
            todo.append((family, number, above, traded, len(parent)))
            todo.append((family.base, inner, above, traded, -1))
        elif isinstance(family, Loose):
            for loose in family.taxa:
                number, place = divmod(number, len(parent) - start)
                parent += [parent[start + place], len(parent)]
                parent[start + place] = len(parent) - 2
                taxon += [-1, traded.get(loose, loose)]
    # The pivot is a leaf like any other, so it needs a node to hang from.
    return from_parents([*parent, 0], [-1, *taxon[1:], pivot])


def _insert(parent: list[int], taxon: list[int], first: int, number: int, hosts: list[int]) -> int:
    """Make room for one more part, above an earlier part or a node that joins them."""
    number, place = divmod(number, 2 * len(hosts) - 1)
    new = len(parent)
    taxon.append(-1)
    if place < len(hosts):
        parent.append(hosts[place])
        hosts[place] = new
    else:
        node = first + place - len(hosts)
        parent.append(parent[node])
        parent[node] = new
    hosts.append(new)
    return number


def _trade(
    twins: Sequence[Sequence[int]], shares: Sequence[int], number: int, traded: dict[int, int]
) -> dict[int, int]:
    """Choose by number which twins go left. The result says who takes whose place."""
    result = dict(traded)
    for group, share in zip(twins, shares, strict=True):
        number, choice = divmod(number, comb(len(group), share))
        left, right = list[int](), list[int]()
        for at, twin in enumerate(group):
            with_it = comb(len(group) - at - 1, share - len(left) - 1) if len(left) < share else 0
            if choice < with_it:
                left.append(traded.get(twin, twin))
            else:
                right.append(traded.get(twin, twin))
                choice -= with_it
        result.update(zip(group, left + right, strict=True))
    return result
