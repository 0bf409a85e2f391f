"""Local searches among supertrees. They pause often, so that other searches get time too."""

import heapq
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from random import Random

from ...limits import checkpoint
from ...trees.topology import Topology, from_parents, marks, occurrences, restrict, with_taxa
from ._climb import Climber

_SLICE = 2_000_000
"""The kernel's work between two pauses, in nodes."""

_OFFER_EVERY = 25


Offer = Callable[[Topology], Topology]
"""Takes a supertree that was found, and gives back the best one so far."""


class _Sliced:
    """The kernel, with the pauses between slices of its work."""

    def __init__(
        self, trees: list[Topology], weights: list[dict[int, int]], offer: Offer, rng: Random
    ):
        useful = [at for at, own in enumerate(weights) if own]
        self.climber = Climber(
            [trees[at] for at in useful],
            [weights[at] for at in useful],
            len(occurrences(trees)),
            rng.getrandbits(32),
        )
        self._offer, self._pause, self._slices = offer, _SLICE, 0

    def offer(self) -> Topology:
        return self._offer(from_parents(*self.climber.tree()))

    def each(
        self, step: Callable[[int], bool], items: Iterable[int]
    ) -> Generator[None, None, bool]:
        """Returns whether any step gained something."""
        gained = False
        for item in items:
            checkpoint()
            gained |= step(item)
            if self.climber.work >= self._pause:
                self._pause, self._slices = self.climber.work + _SLICE, self._slices + 1
                if self._slices % _OFFER_EVERY == 2:
                    self.offer()
                yield
        return gained


def climb(
    trees: list[Topology], weights: list[dict[int, int]], start: Topology, offer: Offer, rng: Random
) -> Iterator[None]:
    """Seek, for ever, the supertree that loses the lightest branches.

    Stepwise addition from `start`, which has three or more taxa, is followed by a ratchet (Nixon
    1999): climbing by turns on the true weights and on shaken ones.
    """
    search, order = _Sliced(trees, weights, offer, rng), _connected_order(trees, start)
    climber = search.climber
    climber.load(*start)
    yield from search.each(climber.insert, order)
    moves = list(range(3 * (len(order) - 2)))
    while True:
        while (yield from search.each(climber.move, rng.sample(moves, len(moves)))):
            pass
        best = search.offer()
        yield
        if rng.random() < 0.5:
            climber.load(*best)
        climber.reweigh(True)
        yield from search.each(climber.move, moves)
        climber.reweigh(False)


def add_fitting_taxa(
    trees: list[Topology], start: Topology, involvement: Sequence[float], offer: Offer, rng: Random
) -> Iterator[None]:
    """Seek, for ever, the supertree on the most taxa that loses no branch among them.

    Taxa are added wherever they fit, those with the least `involvement` in conflict first. Then
    a few of the best tree's taxa make way, though none of `start`, and the others are tried again.
    """
    weights = [dict.fromkeys(tree.inner_branches(), 1) for tree in trees]
    search = _Sliced(trees, weights, offer, rng)
    climber, fixed = search.climber, set(start.leaves())
    order = _connected_order(trees, max(trees, key=lambda tree: tree.size))
    typical = sorted(involvement)[len(involvement) // 2]
    order.sort(key=lambda taxon: involvement[taxon] > typical)
    tree = start
    while True:
        if (missing := 3 - tree.leaf_count()) > 0:
            tree = with_taxa(tree, [own for own in order[:3] if own not in tree.taxon][:missing])
        climber.load(*tree)
        yield from search.each(lambda taxon: climber.insert(taxon, True), order)
        best = search.offer()
        yield
        loose = [taxon for taxon in best.leaves() if taxon not in fixed]
        # Neighbouring leaves are related, and stand in the way of the same taxa.
        first, count = rng.randrange(len(loose) + 1), rng.randint(1, 3 + len(loose) // 20)
        gone = set(loose[first : first + count] + rng.sample(loose, min(len(loose), 1)))
        tree = restrict(best, marks(set(best.leaves()) - gone, len(involvement)))
        order.sort(
            key=lambda taxon: (taxon in gone, (1 + involvement[taxon]) * (0.2 + rng.random()))
        )


def _connected_order(trees: Sequence[Topology], start: Topology) -> list[int]:
    """The taxa, tree by tree. Next comes the tree with the most taxa that are placed already."""
    holders: dict[int, list[int]] = {}
    for index, tree in enumerate(trees):
        for taxon in tree.leaves():
            holders.setdefault(taxon, []).append(index)
    placed: dict[int, None] = {}
    overlap = [0] * len(trees)
    queue = [(0, index) for index in range(len(trees))]
    tree = start
    while True:
        touched = set()
        for taxon in tree.leaves():
            if taxon not in placed:
                placed[taxon] = None
                touched.update(holders[taxon])
                for index in holders[taxon]:
                    overlap[index] += 1
        if len(placed) == len(holders):
            return list(placed)
        checkpoint()
        for index in sorted(touched):
            heapq.heappush(queue, (-overlap[index], index))
        tree = trees[heapq.heappop(queue)[1]]
