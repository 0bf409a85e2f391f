"""The branches that more than half of all binary supertrees have, with their exact shares.

Each polytomy of the strict consensus is resolved apart from the others. If it has many resolutions,
a uniform sample names the candidates, and each of those is then counted exactly.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from fractions import Fraction
from random import Random

from ..forced.supertrees import Piece
from ..trees.topology import Sides, Topology, ints, preorder, two_sided
from .shares import Shares
from .stand import Stand

_SAMPLE = 256
"""By Hoeffding's inequality, the chance that under a quarter have a majority's branch is 10^-14."""

Split = frozenset[int]
"""Of a polytomy's sides that are not hidden: those that it sets apart from the last one."""


def majority_tree(
    strict: Topology, pieces: list[tuple[Piece, Stand]], hidden: Collection[int]
) -> tuple[Topology, dict[int, Fraction]]:
    """The strict consensus, resolved further; and the shares of the new branches.

    The `hidden` taxa are still in it, but count in no split.
    """
    parent, shares = list(strict.parent), {}
    for piece, stand in pieces:
        shown = [
            side
            for side in range(piece.degree)
            if piece.side_size(side)[0] > len(hidden) or not set(piece.side(side)) <= set(hidden)
        ]
        children = piece.polytomies.children[piece.node]
        for split, share in sorted(_majorities(piece, stand, shown), key=lambda own: -len(own[0])):
            shares[len(parent)] = share
            parent.append(parent[children[min(split)]])
            for side in split:
                parent[children[side]] = len(parent) - 1
    tree, origin = preorder(ints(parent), strict.taxon + ints([-1]) * len(shares))
    return tree, {node: shares[old] for node, old in enumerate(origin) if old in shares}


def _majorities(piece: Piece, stand: Stand, shown: list[int]) -> Iterator[tuple[Split, Fraction]]:
    """The splits that most of one polytomy's resolutions have, with their shares."""
    stand.complete()
    total, rng = stand.family.count, Random(0)
    numbers = range(total) if total <= _SAMPLE else [rng.randrange(total) for _ in range(_SAMPLE)]
    seen = Counter(split for number in numbers for split in _splits(stand.tree(number), shown))
    shares = Shares(stand.family)
    for split, having in seen.items():
        if total > _SAMPLE:
            if 4 * having < _SAMPLE:
                continue
            if len(shown) == piece.degree:
                having = shares.trees_with(stand.cluster(split))
            else:
                having = _recounted(piece, two_sided(split, set(shown) - split))
        if 2 * having > total:
            yield split, Fraction(having, total)


def _splits(tree: Topology, shown: list[int]) -> set[Split]:
    sides, everyone = Sides(tree), frozenset(shown)
    below = (everyone.intersection(sides.below(node)) for node in tree.inner_branches())
    return {
        everyone - own if shown[-1] in own else own
        for own in below
        if 1 < len(own) < len(shown) - 1
    }


def _recounted(piece: Piece, split: Topology) -> int:
    example = piece.supertrees.member_with(split)
    assert example is not None
    stand = Stand([*piece.supertrees.necessary, split], example)
    stand.complete()
    return stand.family.count
