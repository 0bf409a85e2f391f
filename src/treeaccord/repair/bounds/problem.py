"""One hitting-set problem: the cheapest items to drop so that no known conflict is left.

Here the items are numbered from 0, heaviest first, and a set of them is the bits of an int.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...limits import checkpoint, paced
from ...trees.topology import ints, weights_of
from .._bits import members, renumbered
from ..conflicts import Block, Conflicts


class Cut(NamedTuple):
    """At most `most` of these items can be kept. One that is listed twice counts twice."""

    items: tuple[int, ...]
    most: int
    price: float = 0.0
    """From a linear program."""


class Problem(NamedTuple):
    """Weighted items and their conflicts. A clash is a tuple of groups, each a set."""

    stands_for: list[list[int]]
    """For each item, its numbers in `Conflicts`. Those with the same conflicts are one here."""
    weights: list[int]
    crossing: list[int]
    clashes: list[tuple[int, ...]]
    cuts: list[Cut]
    """Those that were of use before, to start from."""

    def originals(self, items: Iterable[int]) -> list[int]:
        return [original for item in items for original in self.stands_for[item]]

    def cost(self, items: Iterable[int]) -> int:
        return sum(map(self.weights.__getitem__, items))

    def as_conflicts(self) -> Conflicts:
        conflicts = Conflicts(weights_of(self.weights), frozenset())
        conflicts.add_block(Block(list(range(len(self.weights))), self.crossing))
        for clash in paced(self.clashes):
            conflicts.add_clash(map(members, clash))
        return conflicts


def surplus(weights: Sequence[int], cuts: Iterable[Cut]) -> list[float]:
    """Each item's weight, less the prices of its cuts."""
    left = list(map(float, weights))
    for items, _, price in cuts:
        for item in items if price else ():
            left[item] -= price
    return left


def priced_bound(weights: Sequence[int], cuts: Sequence[Cut]) -> float:
    """A lower bound that holds whatever the prices are (weak duality), so no solver is trusted.

    It is lowered by far more than the rounding error of the sums.
    """
    paid = math.fsum(cut.price * cut.most for cut in cuts)
    kept = paid + math.fsum(own for own in surplus(weights, cuts) if own > 0)
    return sum(weights) - kept * (1 + 1e-11) - 1e-9


class Simplified(NamedTuple):
    """What must go, at what cost, and what is left to decide."""

    cost: int
    dropped: list[int]
    """By their numbers in `Conflicts`."""
    parts: list[Problem]
    """What is still open, as problems that share no item."""


def simplified(problem: Problem, keep: int, drop: int) -> Simplified | None:
    """What follows if these items are kept and those dropped. None if that cannot be."""
    for item in members(keep):
        drop |= problem.crossing[item]
    clashes = [[group for group in clash if not group & keep] for clash in problem.clashes]
    if keep & drop or not all(clashes):
        return None
    for clash in clashes:
        if len(clash) == 1:
            drop |= clash[0]
    rest = (1 << len(problem.weights)) - 1 & ~drop & ~keep
    crossing = [0] * len(problem.weights)
    for item in paced(members(rest)):
        crossing[item] = problem.crossing[item] & rest
    open_clashes: dict[tuple[int, ...], None] = {}
    for clash in paced(clashes):
        groups = sorted(group & rest for group in clash)
        if groups[0] and len(groups) > 2:
            open_clashes[tuple(groups)] = None
        elif groups[0]:
            for one, other in (groups, groups[::-1]):
                for item in members(one):
                    crossing[item] |= other
    dropped = members(drop)
    parts = _parts(problem._replace(crossing=crossing, clashes=list(open_clashes)), keep)
    return Simplified(problem.cost(dropped), problem.originals(dropped), parts)


def _twins(problem: Problem) -> list[list[int]]:
    """The items in any conflict, grouped by their conflicts: such twins stand or fall together."""
    groups_of = defaultdict(list)
    groups = dict.fromkeys(group for clash in problem.clashes for group in clash)
    for number, group in enumerate(paced(groups)):
        for item in members(group):
            groups_of[item].append(number)
    twins = defaultdict(list)
    for item, crossed in enumerate(paced(problem.crossing)):
        if crossed or item in groups_of:
            twins[crossed, *groups_of.get(item, ())].append(item)
    return sorted(twins.values(), key=lambda items: -problem.cost(items))


def _components(problem: Problem) -> list[int]:
    """For each item, the lowest item that conflicts connect it to."""
    joined = list(problem.crossing)
    for clash in paced(problem.clashes):
        for item in members(whole := sum(clash)):
            joined[item] |= whole
    component = [-1] * len(joined)
    for start, reached in enumerate(joined):
        if component[start] < 0:
            todo, seen = reached, 0
            component[start] = start
            while todo:
                checkpoint()
                seen |= todo
                for item in members(todo):
                    component[item] = start
                    reached |= joined[item]
                todo = reached & ~seen
    return component


def _parts(problem: Problem, keep: int) -> list[Problem]:
    """A problem for each component, with twins made one item; the smallest first."""
    component, parts = _components(problem), dict[int, Problem]()
    number = ints([-1]) * len(component)
    twins = _twins(problem)
    for items in twins:
        part = parts.get(component[items[0]]) or Problem([], [], [], [], [])
        parts[component[items[0]]] = part
        for item in items:
            number[item] = len(part.weights)
        part.stands_for.append(problem.originals(items))
        part.weights.append(problem.cost(items))
    for first, *_ in paced(twins):
        parts[component[first]].crossing.append(renumbered(problem.crossing[first], number))
    for clash in paced(problem.clashes):
        part = parts[component[clash[0].bit_length() - 1]]
        part.clashes.append(tuple(renumbered(group, number) for group in clash))
    # A cut carries over if its open items lie in one part. Equal ones add their prices.
    kept = set(members(keep))
    prices: dict[tuple[int, tuple[int, ...], int], float] = defaultdict(float)
    for cut in paced(problem.cuts):
        left = [item for item in cut.items if number[item] >= 0]
        most = cut.most - len([item for item in cut.items if item in kept]) if kept else cut.most
        renamed = tuple(sorted([number[item] for item in left]))
        if len(renamed) > most > 0 and len({component[item] for item in left}) == 1:
            prices[component[left[0]], renamed, most] += cut.price
    for (where, renamed, most), price in prices.items():
        parts[where].cuts.append(Cut(renamed, most, price))
    return sorted(parts.values(), key=lambda part: len(part.weights))
