"""The hulls of soft vertices on one branch: how they are cut, laid over each other and fused.

The order in which different hulls end along a branch matters, which the paper's one shadow vertex
per branch cannot record. Stops are strict constraints, so two sides' ends never need to coincide.
"""

from functools import lru_cache
from itertools import combinations_with_replacement, groupby, pairwise

from .state import Cells, Cover

_cached = lru_cache(maxsize=1 << 12)


def _flipped(cover: Cover) -> Cover:
    return cover[0][::-1], cover[1]


@_cached
def cuts(cover: Cover, count: int, near: int) -> list[list[tuple[int, Cover, Cover]]]:
    """Every way to spread a cover over a path of `count` branches, cutting inside its pieces.

    A way lists the covered branches: their place on the path, their cover, and it flipped.
    `near` has the stops whose owners are on the stored side. A stop goes to the covered branch
    that is farthest from its owner.
    """
    pieces, stops = cover
    ways = []
    for inner in combinations_with_replacement(range(len(pieces)), count - 1):
        parts = [pieces[low : high + 1] for low, high in pairwise((0, *inner, len(pieces) - 1))]
        covers = []
        for at, part in enumerate(parts):
            onward = parts[at + 1][0] if at + 1 < len(parts) else 0
            backward = parts[at - 1][-1] if at else 0
            own = (part[0] & ~onward & near) | (part[-1] & ~backward & stops & ~near)
            if any(part):
                covers.append((at, (part, own), _flipped((part, own))))
        ways.append(covers)
    return ways


@_cached
def overlays(one: Cover, other: Cover) -> list[tuple[Cover, Cells]]:
    """The ways to interleave two sides' pieces in which neither reaches a stop of the other."""
    (ours, our_stops), (theirs, their_stops) = one, other
    found: dict[Cover, Cells] = {}
    walks: list[tuple[int, int, Cells, int, int]] = [(0, 0, (), our_stops, their_stops)]
    while walks:
        i, j, cells, ours_unmet, theirs_unmet = walks.pop()
        a, b = ours[i], theirs[j]
        onward = ((*cells, (a, b)), ours_unmet & ~(a & ~b), theirs_unmet & ~(b & ~a))
        if i + 1 < len(ours):
            walks.append((i + 1, j, *onward))
        if j + 1 < len(theirs):
            walks.append((i, j + 1, *onward))
        if (i + 1, j + 1) == (len(ours), len(theirs)) and not onward[1] and not onward[2]:
            pieces = tuple(piece for piece, _ in groupby(a | b for a, b in onward[0]))
            found.setdefault((pieces, our_stops | their_stops), onward[0])
    return list(found.items())


@_cached
def fused(covers: tuple[tuple[Cover, bool], ...], kept: int) -> Cover:
    """The cover of a path of branches, some flipped, that becomes one. It has the `kept` hulls."""
    pieces: list[int] = []
    stops = 0
    for cover, flip in covers:
        pieces += (_flipped(cover) if flip else cover)[0]
        stops |= cover[1]
    return tuple(piece for piece, _ in groupby(piece & kept for piece in pieces)), stops & kept


@_cached
def no_worse(one: Cover, other: Cover) -> bool:
    """Does `one` leave room for everything that `other` does?

    It may reach farther only where `other` has a stop, and may not stop earlier.
    """
    (ours, our_stops), (theirs, their_stops) = one, other
    if our_stops & ~their_stops:
        return False
    reached = {(-1, -1)}
    for i, a in enumerate(ours):
        for j, b in enumerate(theirs):
            allowed = not (a & ~b & ~their_stops or b & ~a & our_stops)
            if allowed and not reached.isdisjoint([(i - 1, j), (i, j - 1), (i - 1, j - 1)]):
                reached.add((i, j))
    return (len(ours) - 1, len(theirs) - 1) in reached
