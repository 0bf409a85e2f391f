"""Applies the rules of `hulls.py`, which are for one branch, to all the branches of a shape."""
from itertools import product

from treeaccord.treewidth._shapes import path
from treeaccord.treewidth.hulls import cuts, fused, overlays
from treeaccord.treewidth.state import BARE

ctypedef unsigned long long Mask


cdef list spreads(tuple hulls, Mask part, tuple shape, Mask scope, spend):
    """Every way in which hulls on the shape's projection on `part` can lie on the shape."""
    if part == scope:
        return [dict(hulls)]
    cdef list found = [{}], ways, way
    cdef dict spread
    cdef tuple cover, steps
    cdef int i, count
    for side, cover in hulls:
        steps = path(shape, scope, part, side)
        ways = cuts(cover, len(steps), cover[1] & side)
        count = len(ways)
        if count > 1:
            spend(len(found) * count)
            found = [spread.copy() for spread in found for _ in range(count)]
        for i in range(len(found)):
            spread, way = found[i], ways[i % count]
            for at, straight, flipped in way:
                split, flip = steps[at]
                spread[split] = flipped if flip else straight
    return found


def overlaid(tuple hulls, Mask part, tuple others, Mask other_part, tuple shape, Mask scope, spend):
    """Every way to unite two sides' hulls on a shape, each with its cells.

    `spend` is told how many ways are held, and may raise.
    """
    cdef list found = [], theirs = spreads(others, other_part, shape, scope, spend), sides, options
    cdef dict one, other
    cdef tuple choice
    cdef int i
    for one in spreads(hulls, part, shape, scope, spend):
        for other in theirs:
            sides = sorted(one | other)
            options = [overlays(one.get(side, BARE), other.get(side, BARE)) for side in sides]
            for choice in product(*options):
                united = tuple([(sides[i], choice[i][0]) for i in range(len(sides))])
                found.append((united, {sides[i]: choice[i][1] for i in range(len(sides))}))
                if not len(found) & 0xFF:
                    spend(len(found), 0x100)
        if len(theirs) > 1:
            spend(0, len(theirs))
    return found


def projected(tuple hulls, tuple shape, Mask scope, Mask kept):
    """The hulls of the kept vertices, on the shape's projection on them."""
    cdef dict covers = dict(hulls), result = {}
    cdef Mask lowest = kept & (~kept + 1), side, split
    for side in covers:
        split = kept & ~side if side & lowest else kept & side
        if split and split not in result:
            steps = [(covers.get(own, BARE), flip) for own, flip in path(shape, scope, kept, split)]
            cover = fused(tuple(steps), kept)
            if cover != BARE:
                result[split] = cover
    return tuple(sorted(result.items()))
