"""Cliques of rivals, of which at most one item can stay.

One row for a clique says far more to a solver than a row for each of its pairs.
"""

from collections.abc import Iterator, Sequence

from ..limits import checkpoint
from .known import Group

_TIERS = (0.9, 0.45, 0.3, 0.15, 1e-6)
TOLERANCE = 1e-3


def overfull_cliques(rivals: Sequence[int], staying: Sequence[float]) -> Iterator[Group]:
    """Some maximal cliques of which more than one item stays in all, found greedily.

    Items are numbered heaviest first, and are taken in that order among those that stay as much.
    """
    todo = sorted((at for at, own in enumerate(rivals) if own), key=lambda at: -staying[at])
    tiers = [_bits([at for at in todo if staying[at] >= floor]) for floor in _TIERS]
    fresh = tiers[-1]
    for item in todo:
        if not fresh >> item & 1:
            continue
        checkpoint()
        clique, possible = [item], rivals[item]
        for tier in tiers:
            possible = _extend(clique, possible, tier & fresh, rivals)
            possible = _extend(clique, possible, tier, rivals)
        if sum(staying[member] for member in clique) > 1 + TOLERANCE:
            _extend(clique, possible, possible, rivals)
            fresh &= ~_bits(clique)
            yield tuple(clique)


def _extend(clique: list[int], possible: int, among: int, rivals: Sequence[int]) -> int:
    while choice := possible & among:
        clique.append((choice & -choice).bit_length() - 1)
        possible &= rivals[clique[-1]]
    return possible


def _bits(items: list[int]) -> int:
    raw = bytearray(max(items, default=0) // 8 + 1)
    for item in items:
        raw[item >> 3] |= 1 << (item & 7)
    return int.from_bytes(raw, "little")
