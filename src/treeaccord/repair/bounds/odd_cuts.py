"""Finds the cuts that come of adding up others, halving, and rounding down.

Five items that cross in a ring can each be kept by half, though only two can stay. The five cuts
for the pairs add up to twice the items, and to a cap of 5. Halved and rounded down, that caps the
items at 2. Such a sum is broken if its cuts are reached, its cap is odd, and each item that is kept
in part comes an even number of times. Elimination modulo 2 finds them (Koster, Zymolka and Kutschka
2009). Branching would have to close the gaps of all the rings in every combination.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...limits import paced
from .._bits import members
from .problem import Cut

_WHOLE = 1e-6
"""An amount that is this near to a whole number counts as that."""
_MOST_SLACK = 0.8
"""A sum is broken by half of what its slack is below 1. Those broken by less are not worth it."""
_MOST_TERMS = 24
"""Longer sums give cuts that slow the linear program more than they help."""


class _Sum(NamedTuple):
    """Some cuts, added modulo 2."""

    terms: int
    odd_items: int
    """Both are sets: of the cuts, and of the items kept in part whose count is odd."""
    has_odd_cap: bool

    def plus(self, other: "_Sum") -> "_Sum":
        has_odd_cap = self.has_odd_cap != other.has_odd_cap
        return _Sum(self.terms ^ other.terms, self.odd_items ^ other.odd_items, has_odd_cap)


def odd_cuts(cuts: Sequence[Cut], kept: Sequence[float]) -> list[Cut]:
    """Cuts that a solution breaks, though it breaks none of those given."""
    doubt = {item: min(own, 1 - own) for item, own in enumerate(kept) if _WHOLE < own < 1 - _WHOLE}
    # The most doubtful items get the highest bits, and so are eliminated first.
    in_part = sorted(doubt, key=doubt.__getitem__)
    slack_of = [doubt[item] for item in in_part]
    bit_of = {item: 1 << at for at, item in enumerate(in_part)}
    reached = [
        cut
        for cut in paced(cuts)
        if not bit_of.keys().isdisjoint(cut.items)
        and sum(map(kept.__getitem__, cut.items)) > cut.most - _WHOLE
    ]
    reached.sort(key=lambda cut: cut.most)
    sums = [_as_sum(cut, 1 << at, bit_of, kept) for at, cut in enumerate(reached)]
    found: dict[Cut, None] = {}
    for total in _eliminated(sums):
        is_candidate = total.has_odd_cap and total.terms.bit_count() <= _MOST_TERMS
        if is_candidate and sum(map(slack_of.__getitem__, members(total.odd_items))) < _MOST_SLACK:
            found[_halved([reached[at] for at in members(total.terms)], kept)] = None
    return list(found)


def _as_sum(cut: Cut, term: int, bit_of: dict[int, int], kept: Sequence[float]) -> _Sum:
    """An item that is mostly kept is counted by what it lacks, which takes one off the cap."""
    odd_items, cap = 0, cut.most
    for item in cut.items:
        odd_items ^= bit_of.get(item, 0)
        cap -= round(kept[item])
    return _Sum(term, odd_items, has_odd_cap=cap % 2 == 1)


def _eliminated(sums: list[_Sum]) -> Iterator[_Sum]:
    """Each sum that comes up, as the earlier ones cancel the highest odd item of each in turn."""
    with_highest: dict[int, _Sum] = {}
    for total in paced(sums):
        while total.odd_items:
            highest = total.odd_items.bit_length()
            earlier = with_highest.setdefault(highest, total)
            if earlier is total:
                break
            if total.terms.bit_count() < earlier.terms.bit_count():
                with_highest[highest] = total
            total = total.plus(earlier)
            yield total


def _halved(terms: list[Cut], kept: Sequence[float]) -> Cut:
    """It holds whatever `kept` is, which only says which odd counts to round up."""
    items, cap = [], sum(cut.most for cut in terms)
    for item, count in Counter(item for cut in terms for item in cut.items).items():
        # No item is kept more than once: adding that makes its count even.
        extra = round(kept[item]) if count % 2 == 1 else 0
        items += [item] * ((count + extra) // 2)
        cap += extra
    return Cut(tuple(sorted(items)), cap // 2)
