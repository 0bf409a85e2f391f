"""The hulls on one branch. A cover is its pieces, from the stored side, and its stops."""

from itertools import combinations_with_replacement, groupby, pairwise

BARE = ((0,), 0)


def flipped(cover):
    return cover[0][::-1], cover[1]


def without_repeats(pieces):
    return tuple(piece for piece, _ in groupby(pieces))


def cuts(cover, count, near):
    """Every way to spread a cover over a path. A stop goes as far from its owner as it can."""
    pieces, stops = cover
    for inner in combinations_with_replacement(range(len(pieces)), count - 1):
        parts = [pieces[low : high + 1] for low, high in pairwise((0, *inner, len(pieces) - 1))]
        beside = zip([(0,), *parts], parts, [*parts[1:], (0,)], strict=False)
        yield [
            (part, stops & (part[0] & ~after[0] & near | part[-1] & ~before[-1] & ~near))
            for before, part, after in beside
        ]


def overlays(one, other):
    """The ways to interleave two sides' pieces in which neither reaches a stop of the other."""
    (ours, our_stops), (theirs, their_stops) = one, other
    found, walks = set(), [(0, 0, (), our_stops, their_stops)]
    while walks:
        i, j, pieces, ours_unmet, theirs_unmet = walks.pop()
        a, b = ours[i], theirs[j]
        onward = ((*pieces, a | b), ours_unmet & ~(a & ~b), theirs_unmet & ~(b & ~a))
        if i + 1 < len(ours):
            walks.append((i + 1, j, *onward))
        if j + 1 < len(theirs):
            walks.append((i, j + 1, *onward))
        if (i + 1, j + 1) == (len(ours), len(theirs)) and not any(onward[1:]):
            found.add((without_repeats(onward[0]), our_stops | their_stops))
    return found


def fused(covers, kept):
    pieces = without_repeats(piece & kept for own, _ in covers for piece in own)
    stops = 0
    for _, own in covers:
        stops |= own & kept
    return pieces, stops


def no_worse(one, other):
    """It may reach farther only where the other has a stop, and may not stop earlier."""
    (ours, our_stops), (theirs, their_stops) = one, other
    reached = {(-1, -1)}
    for i, a in enumerate(ours):
        for j, b in enumerate(theirs):
            allowed = not (a & ~b & ~their_stops or b & ~a & our_stops)
            if allowed and not reached.isdisjoint([(i - 1, j), (i, j - 1), (i - 1, j - 1)]):
                reached.add((i, j))
    return not our_stops & ~their_stops and (len(ours) - 1, len(theirs) - 1) in reached
