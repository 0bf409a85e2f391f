"""Joins clusters in the order of their mean age, if they are sisters in each tree that has both."""

from collections.abc import Container, Sequence
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from ..limits import checkpoint
from ..trees.topology import Ints, Topology, ints, preorder

_SISTERS = 8
"""In a polytomy, a cluster is tried with so many of the others."""
_SAME_AGE = 1e-4
"""Ages that differ by less than this share are no evidence for a branch."""


class Guide(NamedTuple):
    """A rooted tree that must be displayed. If it is no timetree, its ages are rough guesses."""

    shape: Topology
    ages: list[float]
    is_timetree: bool


class Join(NamedTuple):
    """Two clusters made one. Its `key` is the same whenever they are made in the same way."""

    key: int
    age: float
    is_dated: bool


class Joins:
    """Makes all the joins that it can, but none with a banned key.

    A cluster goes by one of its taxa, and is a leaf of each guide that has any of them.
    """

    def __init__(self, guides: Sequence[Guide], taxa: int, banned: Container[int]) -> None:
        self._guides, self._banned, self.unfinished = guides, banned, len(guides)
        self._joins, self._parent = list[Join](), [-1] * taxa
        self._top, self._keys = list(range(taxa)), list(range(taxa))
        # Where each cluster hangs in each guide; which hang from a node; how many are yet to come.
        self._under: list[dict[int, int]] = [{} for _ in range(taxa)]
        self._ready: list[dict[int, dict[int, None]]] = [{} for _ in guides]
        self._waiting = [[0] * guide.shape.size for guide in guides]
        self._proposed, self._barred = set[tuple[int, int]](), dict[int, list[int]]()
        for at, (shape, _, _) in enumerate(guides):
            checkpoint()
            for above, taxon in zip(shape.parent[1:], shape.taxon[1:], strict=True):
                if taxon < 0:
                    self._waiting[at][above] += 1
                else:
                    self._hang(taxon, at, above)
        self._run()

    def forest(self, taxa: Ints) -> tuple[Topology, list[Join | None]]:
        """The clusters under one root, and the join at each node. Only `taxa` get their leaves."""
        first_join, top = len(self._top), len(self._parent)
        leaves = ints([-1]) * (top + 1)
        for taxon in taxa:
            leaves[taxon] = taxon
        parent = ints([*(top if own < 0 else own for own in self._parent), -1])
        shape, origin = preorder(parent, leaves)
        joins = [*[None] * first_join, *self._joins, None]
        return shape, [joins[own] for own in origin]

    def _hang(self, cluster: int, at: int, node: int) -> None:
        self._under[cluster][at] = node
        sisters = self._ready[at].setdefault(node, {})
        for own in islice(reversed(sisters), _SISTERS) if sisters else ():
            self._proposed.add((own, cluster) if own < cluster else (cluster, own))
        sisters[cluster] = None

    def _run(self) -> None:
        """A pair's age changes as its clusters grow, so it is worked out again in its turn."""
        queue: list[tuple[float, int, int]] = []
        while self._proposed or queue:
            for one, other in self._proposed:
                if join := self._possible(one, other):
                    heappush(queue, (join.age, one, other))
            self._proposed.clear()
            if not queue:
                return
            checkpoint()
            age, one, other = heappop(queue)
            if (join := self._possible(one, other)) and join.age == age:
                self._join(one, other, join)
            elif join:
                heappush(queue, (join.age, one, other))

    def _possible(self, one: int, other: int) -> Join | None:
        """The join of two clusters; None unless they are sisters wherever they meet."""
        ours, theirs = self._under[one], self._under[other]
        dated, rough = list[float](), list[float]()
        for at in ours.keys() & theirs.keys():
            if (node := ours[at]) != theirs[at]:
                return None
            guide = self._guides[at]
            (dated if guide.is_timetree else rough).append(guide.ages[node])
        if not (ages := dated or rough):
            return None
        key = hash(frozenset((self._keys[one], self._keys[other])))
        if key in self._banned:
            self._barred.setdefault(one, []).append(other)
            self._barred.setdefault(other, []).append(one)
            return None
        return Join(key, sum(ages) / len(ages), is_dated=bool(dated))

    def _join(self, one: int, other: int, join: Join) -> None:
        """Let the cluster that is in more guides take the other in."""
        if len(self._under[one]) < len(self._under[other]):
            one, other = other, one
        self._parent[self._top[one]] = self._parent[self._top[other]] = len(self._parent)
        self._top[one], self._keys[one] = len(self._parent), join.key
        self._parent.append(-1)
        self._joins.append(join)
        barred = (*self._barred.pop(one, ()), *self._barred.pop(other, ()))
        self._proposed.update((one, own) for own in barred if own != one)
        for at, node in self._under[other].items():
            sisters, above = self._ready[at][node], node
            del sisters[other]
            sisters.pop(one, None)
            if not sisters and not self._waiting[at][node]:
                del self._ready[at][node]
                if (above := self._guides[at].shape.parent[node]) < 0:
                    del self._under[one][at]
                    self.unfinished -= 1
                    continue
                self._waiting[at][above] -= 1
            self._hang(one, at, above)
        self._under[other] = {}


def unshown_by_age(forest: Topology, joins: list[Join | None]) -> list[int]:
    """The branches whose ends the timetrees do not put at different ages."""

    def is_shown(join: Join | None, above: Join | None) -> bool:
        if not (join and above and join.is_dated and above.is_dated):
            return False
        return join.age < above.age * (1 - _SAME_AGE)

    inner = forest.inner_branches()
    return [node for node in inner if not is_shown(joins[node], joins[forest.parent[node]])]
