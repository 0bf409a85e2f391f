"""Edge, join and forget, as the files in `treewidth/program/steps/` describe them."""

from collections import Counter
from itertools import product
from typing import NamedTuple

from tests.treewidth.twin import hulls
from tests.treewidth.twin.shapes import directions_from, path, placements, project
from treeaccord.trees.topology import set_bits


class Table(NamedTuple):
    edges: Counter
    """How many of each vertex's are in it."""
    scope: int
    states: list
    """Each is a shape, the taken directions of each vertex, and the cover of each split."""


class Program:
    def __init__(self, neighbours, taxa, arms, strict):
        """`arms` has the far ends of each inner vertex's arms."""
        self.neighbours, self.taxa, self.arms = neighbours, (1 << taxa) - 1, arms
        self.soft = {vertex for vertex in arms if len(arms[vertex]) < len(neighbours[vertex])}
        self.binary = not strict or all(len(own) == 3 for own in arms.values())

    def edge(self, one, other):
        low, high = sorted((one, other))
        ways = (low, high), (high, low)
        taken = {a: 1 << b if b in self.arms.get(a, ()) else 0 for a, b in ways}
        pieces = tuple(1 << end for end in (high, low) if end in self.soft)
        state = (1 << high,), taken, {1 << high: (pieces or (0,), sum(pieces))}
        return self.forget(Counter((one, other)), 1 << low | 1 << high, [state])

    def join(self, one, other):
        """Glue each pair of states on each shape that cuts down to both of theirs."""
        scope, states = one.scope | other.scope, []
        for first in one.states:
            shapes, so_far = {first[0]}, one.scope
            for new in (1 << vertex for vertex in set_bits(scope & ~one.scope)):
                shapes = {
                    s
                    for own in shapes
                    for s in placements(own, so_far, new, self.taxa, self.binary)
                }
                so_far |= new
            for shape in shapes:
                theirs = project(shape, other.scope)
                for second in (own for own in other.states if own[0] == theirs):
                    states += glued(shape, scope, (first, one.scope), (second, other.scope))
        return self.forget(one.edges + other.edges, scope, states)

    def forget(self, edges, scope, states):
        """Cut the states down to the vertices with edges to come, and drop the beaten ones."""
        kept = sum(1 << v for v, count in edges.items() if count < len(self.neighbours[v]))
        best = []
        for shape, taken, covers in states:
            smaller = project(shape, kept)
            state = (
                smaller,
                {vertex: row & kept for vertex, row in taken.items() if kept >> vertex & 1},
                {s: hulls.fused(along(covers, path(shape, scope, kept, s)), kept) for s in smaller},
            )
            if not any(beats(own, state) for own in best):
                best = [own for own in best if not beats(state, own)] + [state]
        return Table(edges, kept, best)


def along(covers, steps):
    return [hulls.flipped(covers[side]) if flip else covers[side] for side, flip in steps]


def beats(one, other):
    return (
        one[0] == other[0]
        and not any(row & ~other[1][vertex] for vertex, row in one[1].items())
        and all(hulls.no_worse(cover, other[2][side]) for side, cover in one[2].items())
    )


def glued(shape, scope, *sides):
    """The states that two give on a shape: none, if a vertex takes a direction in both."""
    taken = dict.fromkeys(set_bits(scope), 0)
    for (_, rows, _), _ in sides:
        for vertex, row in rows.items():
            whole = sum(own for own in directions_from(shape, scope, vertex) if own & row)
            if whole & taken[vertex]:
                return
            taken[vertex] |= whole
    for ours, theirs in product(*(spreads(shape, scope, own[2], part) for own, part in sides)):
        for covers in product(*(hulls.overlays(ours[side], theirs[side]) for side in shape)):
            yield shape, taken, dict(zip(shape, covers, strict=True))


def spreads(shape, scope, covers, part):
    """Every way in which the covers on a part of the scope can lie on the whole shape."""
    ways = [dict.fromkeys(shape, hulls.BARE)]
    for split, cover in covers.items():
        steps = path(shape, scope, part, split)
        ways = [
            way
            | {s: hulls.flipped(c) if flip else c for (s, flip), c in zip(steps, cut, strict=True)}
            for way in ways
            for cut in hulls.cuts(cover, len(steps), split)
        ]
    return ways
