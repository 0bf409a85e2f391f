"""Finds cuts that a fractional solution breaks. `kept` says how much of each item it keeps.

Most are *cliques*: items that all cross each other, so that at most one can stay. One cut for a
clique says far more than a cut for each of its pairs.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from ...limits import checkpoint, paced
from .._bits import bits_of, members
from .problem import Cut, Problem

_TIERS = (0.9, 0.45, 0.3, 0.15, 1e-6)
_TOLERANCE = 1e-3


def broken_cuts(problem: Problem, kept: Sequence[float]) -> list[Cut]:
    """For a solution in whole numbers, it finds none only if no conflict is left."""
    tiers = [bits_of([at for at, own in enumerate(kept) if own >= floor]) for floor in _TIERS]
    return [*_cliques(problem.crossing, kept, tiers), *_from_clashes(problem, kept, tiers)]


def _cliques(crossing: list[int], kept: Sequence[float], tiers: list[int]) -> Iterator[Cut]:
    """Each is grown greedily, from the items that are kept most and are in no clique yet."""
    fresh = tiers[-1]
    for item in sorted(members(fresh), key=lambda at: -kept[at]):
        if not crossing[item] or not fresh >> item & 1:
            continue
        checkpoint()
        clique, possible = [item], crossing[item]
        for tier in tiers:
            possible = _extend(clique, possible, tier & fresh, crossing)
            possible = _extend(clique, possible, tier, crossing)
        if sum(kept[member] for member in clique) > 1 + _TOLERANCE:
            _extend(clique, possible, possible, crossing)
            fresh &= ~bits_of(clique)
            yield Cut(tuple(clique), 1)


def _from_clashes(problem: Problem, kept: Sequence[float], tiers: list[int]) -> Iterator[Cut]:
    """Of one clique from each group of a clash, not all can have an item kept."""

    @cache
    def fullest_clique(group: int) -> tuple[float, list[int]]:
        clique = [max(members(group), key=kept.__getitem__)]
        possible = group & problem.crossing[clique[0]]
        for tier in (*tiers, group):
            possible = _extend(clique, possible, tier, problem.crossing)
        return sum(kept[item] for item in clique), clique

    found = set()
    for clash in paced(problem.clashes):
        if not all(map(tiers[-1].__and__, clash)):
            continue  # One of its groups is dropped whole.
        amounts, cliques = zip(*map(fullest_clique, clash), strict=True)
        if sum(amounts) > len(clash) - 1 + _TOLERANCE:
            cut = Cut(tuple(sorted(item for clique in cliques for item in clique)), len(clash) - 1)
            if cut not in found:
                found.add(cut)
                yield cut


def _extend(clique: list[int], possible: int, among: int, crossing: list[int]) -> int:
    """Add the heaviest items that fit. `possible` are those that cross the whole clique."""
    while choice := possible & among:
        clique.append((choice & -choice).bit_length() - 1)
        possible &= crossing[clique[-1]]
    return possible


def greedily_priced(problem: Problem) -> list[Cut]:
    """Cuts for a quick bound with no solver: each in turn uses up some of its items' weight."""
    left, priced = list(problem.weights), []
    for items, most, _ in broken_cuts(problem, [1] * len(left)):
        price = sorted(map(left.__getitem__, items), reverse=True)[most]
        for item in items:
            left[item] = max(0, left[item] - price)
        priced.append(Cut(items, most, price))
    return priced
