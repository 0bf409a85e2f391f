"""Which missing cells of a coverage table would shrink the stand most, if the given tree is true.

The stand is a product over the polytomies of its consensus. Within one of those, a locus is just
the set of sides in which it has a taxon, and a new cell adds at most one side. So thousands of
cells come down to a few small counts.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import prod

from ..forced import forced_branches
from ..forced.supertrees import Piece, Supertrees
from ..limits import checkpoint, quietly
from ..trees.topology import Topology, marks, restrict, set_bits
from .stand import Stand

Effect = tuple[tuple[int, int], ...]
"""The polytomies in which a cell tells something new, each with its locus's sides after it."""


def suggestions(tree: Topology, loci: list[set[int]]) -> Iterator[tuple[int, int, int]]:
    """Yields a taxon, a locus and the count after it, for as long as any one cell helps."""
    counts, size = _Counts(), tree.leaf_count()
    while True:
        supertrees = Supertrees(tree, [restrict(tree, marks(own, size)) for own in loci])
        with quietly():
            pieces = supertrees.pieces(list(forced_branches(supertrees)))
        shapes = [piece.supertrees.example for piece in pieces]
        covered = [_sides_of_loci(piece, loci) for piece in pieces]
        before = [counts.of(*pair) for pair in zip(shapes, covered, strict=True)]
        best, cells = Fraction(1), _cells(pieces, covered)
        for done, effect in enumerate(effects := _undominated(list(cells))):
            checkpoint(f"trying cell {done:,} of {len(effects):,}")
            left = prod(
                Fraction(counts.of(shapes[at], [*covered[at], sides]), before[at])
                for at, sides in effect
            )
            if left < best:
                best, (taxon, locus) = Fraction(left), cells[effect]
        if best == 1:
            return
        loci[locus].add(taxon)
        yield taxon, locus, int(prod(before) * best)


def _sides_of_loci(piece: Piece, loci: list[set[int]]) -> list[int]:
    sides = list(enumerate(map(piece.side, range(piece.degree))))
    return [sum(1 << at for at, side in sides if not own.isdisjoint(side)) for own in loci]


def _cells(pieces: list[Piece], covered: list[list[int]]) -> dict[Effect, tuple[int, int]]:
    """The first taxon and locus that has each effect."""
    effects: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for at, (piece, loci) in enumerate(zip(pieces, covered, strict=True)):
        widest = _widest(loci)
        for locus, sides in enumerate(loci):
            checkpoint()
            for side in range(piece.degree) if sides.bit_count() >= 3 else ():
                if all((sides | 1 << side) & ~other for other in widest):
                    for taxon in piece.side(side):
                        effects[taxon, locus].append((at, sides | 1 << side))
    cells: dict[Effect, tuple[int, int]] = {}
    for cell in sorted(effects):
        cells.setdefault(tuple(effects[cell]), cell)
    return cells


def _widest(loci: list[int]) -> list[int]:
    """The loci whose sides no other has all of. The rest add nothing."""
    widest: list[int] = []
    for sides in sorted(set(loci), key=lambda own: (-own.bit_count(), own)):
        if all(sides & ~other for other in widest):
            widest.append(sides)
    return widest


def _undominated(effects: list[Effect]) -> list[Effect]:
    """The effects that no other matches or exceeds in each of their polytomies."""
    kept: list[Effect] = []
    rivals: dict[int, list[dict[int, int]]] = defaultdict(list)
    for effect in sorted(effects, key=lambda own: -sum(s.bit_count() for _, s in own)):
        checkpoint()
        if not any(
            all(not sides & ~other.get(at, 0) for at, sides in effect)
            for other in rivals[effect[0][0]]
        ):
            kept.append(effect)
            for at, _ in effect:
                rivals[at].append(dict(effect))
    return kept


class _Counts:
    """Remembers counts, since a new cell leaves most polytomies as they were."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], int] = {}

    def of(self, shape: Topology, loci: list[int]) -> int:
        widest = _widest(loci)
        if (key := (shape.parent.tobytes(), shape.taxon.tobytes(), *widest)) not in self._known:
            trees = [restrict(shape, marks(set_bits(own), shape.size)) for own in widest]
            with quietly():
                stand = Stand(trees, shape)
                stand.complete()
            self._known[key] = stand.family.count
        return self._known[key]
