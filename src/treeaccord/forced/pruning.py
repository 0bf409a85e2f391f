"""Chooses wandering taxa to leave out of a consensus, so that it gains the most branches.

The polytomies of the consensus are independent, so each offers a few sets of its sides, and the
best offers are combined within the number of taxa allowed. Every gain is worked out exactly. In a
small polytomy all sets are tried. In a large one they are found greedily, from what each branch
would need to have out of its way: the *drop sets* of Aberer, Krompass and Stamatakis (2013).
"""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import accumulate, chain, combinations
from math import comb
from typing import NamedTuple

from ..errors import LimitError
from ..limits import checkpoint, within
from ..trees.taxa import Taxa
from ..trees.topology import blanked, tidy
from . import forced_branches
from ._intruders import RootedTrees
from .hint import Hint
from .rooting import Rooted
from .supertrees import Supertrees

_SETS_TRIED_IN_FULL = 130  # A polytomy with no more sets of sides than this is small.
_SETS_TRIED, _BRANCHES_SAMPLED = 3, 64  # For each greedy step in a large one.
_HINT_SECONDS, _HINT_TAXA = 3.0, 30  # The most that a hint may take,
_HINT_PRICE, _HINT_SHARE = 2, 0.05  # and what it must gain: for each taxon, and of the consensus.


class Pruning(NamedTuple):
    """Some taxa to leave out, and how many branches the consensus gains by that."""

    gain: int = 0
    taxa: tuple[int, ...] = ()
    forced: tuple[int, ...] = ()
    """Branches of the example that are forced without those taxa."""


def best_pruning(
    supertrees: Supertrees, forced: Collection[int], most: int, root: int | None, price: int = 0
) -> Pruning:
    """The set of up to `most` taxa that was found to gain the most branches.

    `forced` are all the forced branches. `root` stands for the root of rooted trees, and stays.
    With a `price`, each taxon must gain more branches than that, and the search is brief.
    """
    if not most:
        return Pruning()
    by_count = {0: Pruning()}
    for offers in _offers(supertrees, forced, most, root, price):
        for count, before in list(by_count.items()):
            for offer in offers:
                total, gain = count + len(offer.taxa), before.gain + offer.gain
                is_new = set(before.taxa).isdisjoint(offer.taxa)
                if total <= most and is_new and gain > by_count.get(total, Pruning()).gain:
                    taxa, branches = before.taxa + offer.taxa, before.forced + offer.forced
                    by_count[total] = Pruning(gain, taxa, branches)
    # Where polytomies are neighbours or nested, the gains need not add up.
    before_pruning = supertrees.consensus(forced).split_count()
    measured = []
    for pruning in by_count.values():
        tree = supertrees.without(pruning.taxa).consensus([*forced, *pruning.forced])
        measured.append(pruning._replace(gain=tree.split_count() - before_pruning))
    return max(measured, key=lambda own: (own.gain - price * len(own.taxa), -len(own.taxa)))


def pruning_hint(supertrees: Supertrees, forced: Collection[int], table: Taxa) -> Hint | None:
    """A few taxa without which the consensus would gain much, if a brief search finds any."""
    with suppress(LimitError), within(_HINT_SECONDS):
        found = best_pruning(supertrees, forced, _HINT_TAXA, table.root, _HINT_PRICE)
        if found.taxa and found.gain >= _HINT_SHARE * len(forced):
            return Hint(table.named(found.taxa), found.gain)
    return None


def _offers(
    supertrees: Supertrees, forced: Collection[int], most: int, root: int | None, price: int
) -> Iterator[list[Pruning]]:
    """For each polytomy, or else for the whole, some prunings of which at most one is taken."""
    if not supertrees.falls_into_pieces:
        sizes = dict.fromkeys(set(supertrees.example.leaves()) - supertrees.hidden - {root}, 1)
        found = _gains(supertrees, sizes, most, price)
        yield [own._replace(gain=own.gain - len(forced)) for own in found]
        return
    for piece in supertrees.pieces(forced):
        if piece.degree - 4 <= price or not piece.supertrees.example.split_count():
            continue
        sizes = {
            side: size
            for side in range(piece.degree)
            if (size := piece.side_size(side)[0]) <= most and root not in piece.side(side)
        }
        offers = []
        for gain, sides, branches in _gains(piece.supertrees, sizes, most, price):
            taxa = tuple(taxon for side in sides for taxon in piece.side(side))
            # A clade takes its own branches with it.
            gain -= sum(piece.side_size(side)[1] for side in sides)
            offers.append(Pruning(gain, taxa, tuple(piece.branches[own] for own in branches)))
        yield offers


def _gains(
    supertrees: Supertrees, sizes: dict[int, int], most: int, price: int
) -> Iterator[Pruning]:
    """Prunings with all that they force. `sizes` has the taxa that may go, and what each costs."""

    def without(taxa: Collection[int]) -> Pruning:
        branches = tuple(forced_branches(supertrees.without(taxa)))
        return Pruning(len(branches), tuple(sorted(taxa)), branches)

    def size(taxa: Collection[int]) -> int:
        return sum(map(sizes.__getitem__, taxa))

    counts = range(1, min(most, len(sizes), sum(supertrees.shown()) - 4) + 1)
    totals = accumulate(comb(len(sizes), count) for count in counts)
    if not price and all(total <= _SETS_TRIED_IN_FULL for total in totals):
        sets = (own for count in counts for own in combinations(sizes, count))
        yield from map(without, (own for own in sets if size(own) <= most))
        return
    chosen = Pruning()
    while gains := _promises(supertrees, chosen, sizes, most - size(chosen.taxa)):
        by_rate = sorted(gains, key=lambda own: -gains[own] / size(own))
        best_rates = by_rate[:1] if price else by_rate[:_SETS_TRIED]
        tried = dict.fromkeys([*best_rates, max(gains, key=gains.__getitem__)])
        offers = [without({*chosen.taxa, *own}) for own in tried]
        yield from offers
        rates = [(own.gain - chosen.gain) / (size(own.taxa) - size(chosen.taxa)) for own in offers]
        if max(rates) <= price:
            return
        chosen = offers[rates.index(max(rates))]


def _promises(
    supertrees: Supertrees, chosen: Pruning, sizes: dict[int, int], most: int
) -> dict[frozenset[int], int]:
    """Sets of further taxa, each with how many of a sample of the open branches it would force."""
    if not most:
        return {}
    supertrees = supertrees.without(chosen.taxa)
    shape, image = tidy(blanked(supertrees.example, supertrees.shown()))
    rooted = Rooted(supertrees)
    nodes = {image[rooted.branch(node)]: node for node in rooted.nodes()}
    waiting = sorted(set(shape.inner_branches()) - {image[own] for own in chosen.forced})
    sample = [nodes[branch] for branch in waiting[:: 1 + len(waiting) // _BRANCHES_SAMPLED]]
    trees, cost = rooted.for_certain(), [sizes.get(taxon, most + 1) for taxon in rooted.taxa]
    # A first look shows who wanders most, which then decides between equal choices.
    blame = Counter[int]()
    for node in sample[::4]:
        blame.update(chain(*_ways_to_clear(trees, rooted.span(node), cost, most, blame)))
    ways = [_ways_to_clear(trees, rooted.span(node), cost, most, blame) for node in sample]
    promises = {}
    for ranks in dict.fromkeys(map(frozenset, chain(*ways))):
        cleared = [of_branch for of_branch in ways if any(map(ranks.issuperset, of_branch))]
        promises[frozenset(rooted.taxa[rank] for rank in ranks)] = len(cleared)
    return promises


def _ways_to_clear(
    trees: RootedTrees, clade: range, cost: list[int], most: int, blame: Counter[int]
) -> list[list[int]]:
    """Each single taxon without which a clade is forced, or else one larger set."""

    def intrusion_without(ranks: list[int]) -> tuple[int, int, int] | None:
        checkpoint()
        trees.show(ranks, shown=False)
        found = trees.intrusion(clade, range(1, len(cost)))
        trees.show(ranks, shown=True)
        return found

    if (first := intrusion_without([])) is None:
        return []
    if singles := [[own] for own in first if cost[own] <= most and not intrusion_without([own])]:
        return singles
    gone: list[int] = []
    while intrusion_without(gone):
        groups, others = trees.last_stand()
        groups = sorted(([rank for rank in group if rank not in gone] for group in groups), key=len)
        # Either those that break away from the clade go, or those that get into it.
        choices = (
            [rank for group in groups[:-1] for rank in group],
            [rank for rank in others if rank not in gone],
        )
        gone += min(choices, key=lambda ranks: (sum(cost[own] for own in ranks), -blame[ranks[0]]))
        if sum(cost[own] for own in gone) > most:
            return []
    return [gone]
