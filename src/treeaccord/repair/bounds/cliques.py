"""Cliques: sets of items that all cross each other, so that at most one of them can stay.

One row for a clique says far more to a solver than a row for each of its pairs.
"""

from collections.abc import Iterator, Sequence

from ...limits import checkpoint
from ..conflicts import Group

_TIERS = (0.9, 0.45, 0.3, 0.15, 1e-6)
TOLERANCE = 1e-3


def overfull_cliques(crossing: Sequence[int], staying: Sequence[float]) -> Iterator[Group]:
    """Some maximal cliques of which more than one item stays in all, found greedily.

    Items are numbered heaviest first, and are taken in that order among those that stay as much.
    """
    todo = sorted((at for at, own in enumerate(crossing) if own), key=lambda at: -staying[at])
    tiers = [_bits([at for at in todo if staying[at] >= floor]) for floor in _TIERS]
    fresh = tiers[-1]
    for item in todo:
        if not fresh >> item & 1:
            continue
        checkpoint()
        clique, possible = [item], crossing[item]
        for tier in tiers:
            possible = _extend(clique, possible, tier & fresh, crossing)
            possible = _extend(clique, possible, tier, crossing)
        if sum(staying[member] for member in clique) > 1 + TOLERANCE:
            _extend(clique, possible, possible, crossing)
            fresh &= ~_bits(clique)
            yield tuple(clique)


def _extend(clique: list[int], possible: int, among: int, crossing: Sequence[int]) -> int:
    while choice := possible & among:
        clique.append((choice & -choice).bit_length() - 1)
        possible &= crossing[clique[-1]]
    return possible


def _bits(items: list[int]) -> int:
    raw = bytearray(max(items, default=0) // 8 + 1)
    for item in items:
        raw[item >> 3] |= 1 << (item & 7)
    return int.from_bytes(raw, "little")
