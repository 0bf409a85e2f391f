"""Rebuilds the supertree from the origins of the final states, top down.

A state is *embedded* in the growing tree: each piece of each branch of its shape is a path there.
Undoing a forget subdivides those paths and grows the dropped branches afresh. Undoing a join hands
each side its projection. Both sides then subdivide the same paths, in an order that cannot matter.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

from ..limits import checkpoint
from ..trees.topology import Topology, from_parents
from ._shapes import node_over, path, project
from .state import BARE_CELLS, Cells, Origin, Path

Piece = tuple[int, int, int, bool]
"""A path's start and end, a node whose branch is on it, and whether it goes up that branch."""

Embedding = dict[int, list[Piece]]
"""The pieces of each split of a shape, from its stored side."""


def reconstruct(origins: Iterable[Origin], taxa: int) -> Topology:
    """From the one state that is left of each component of the display graph."""
    # The taxa are the first nodes, and the components hang from the next.
    parent = [taxa] * taxa + [-1]
    todo: list[tuple[Origin, Embedding, int]] = [
        (origin, {}, _grow(parent, taxa)) for origin in origins
    ]
    steps = 0
    while todo:
        steps += 1
        if not steps & 0x3FF:
            checkpoint("rebuilding the supertree")
        origin, embedding, home = todo.pop()
        step, shape, cells, sources = origin
        scope = step.scope
        pieces, node_of = _undo_forget(parent, origin, embedding, home)
        for slot, taxon in step.taxa:
            parent[taxon] = node_of[node_over(shape, scope, 1 << slot)]
        for side, part in enumerate(step.scopes):
            source = sources[side]
            # An edge that forgets no taxon has nothing to add.
            if source[0].scopes or source[0].taxa:
                projected = {
                    split: _undo_join(path(shape, scope, part, split), pieces, cells, side)
                    for split in project(shape, part)
                }
                todo.append((source, projected, node_of[node_over(shape, scope, part & -part)]))
    return from_parents(parent, [*range(taxa), *[-1] * (len(parent) - taxa)])


def _undo_forget(
    parent: list[int], origin: Origin, embedding: Embedding, home: int
) -> tuple[Embedding, dict[int, int]]:
    """Embed the origin's shape with a piece for each cell. Also returns where its nodes are.

    `home` is where the lowest kept slot is.
    """
    (scope, kept, _, _), shape, cells, _ = origin
    pieces: Embedding = {}
    node_of = {node_over(shape, scope, kept & -kept) if kept else scope: home}
    for split, coarse in embedding.items():
        steps = path(shape, scope, kept, split)
        if len(steps) == 1 and steps[0][0] not in cells:
            fine = coarse
        else:
            labels = [(a | b) & kept for own, flip in steps for a, b in _cells(cells, own, flip)]
            fine = []
            for piece, (_, run) in zip(coarse, groupby(labels), strict=True):
                fine += _subdivided(parent, piece, len(list(run)))
        for own, flipped in steps:
            count = len(cells.get(own, BARE_CELLS))
            pieces[own] = taken = _reversed(fine[:count]) if flipped else fine[:count]
            node_of[own], node_of[node_over(shape, scope, own, own)] = taken[0][0], taken[-1][1]
            fine = fine[count:]

    # Dropped branches grow away from what is there: first those above it, then those below.
    dropped = [split for split in shape if split not in pieces]
    for split in dropped + dropped[::-1]:
        above = node_over(shape, scope, split, split)
        if (split in node_of) == (above in node_of):
            continue
        known, fresh = (split, above) if split in node_of else (above, split)
        node_of[fresh] = _grow(parent, node_of[known])
        piece = (node_of[split], node_of[above], node_of[fresh], fresh == split)
        pieces[split] = _subdivided(parent, piece, len(cells.get(split, BARE_CELLS)))
    return pieces, node_of


def _undo_join(steps: Path, pieces: Embedding, cells: dict[int, Cells], side: int) -> list[Piece]:
    """One side's pieces along a path: neighbouring cells that look the same to it are one."""
    if len(steps) == 1 and not steps[0][1] and steps[0][0] not in cells:
        return pieces[steps[0][0]]
    fused: list[Piece] = []
    last = -1
    for split, flipped in steps:
        own = _reversed(pieces[split]) if flipped else pieces[split]
        for piece, cell in zip(own, _cells(cells, split, flipped), strict=True):
            if cell[side] == last:
                start, _, handle, up = fused.pop()
                piece = (start, piece[1], handle, up)
            fused.append(piece)
            last = cell[side]
    return fused


def _cells(cells: dict[int, Cells], split: int, flipped: bool) -> Cells:
    return cells.get(split, BARE_CELLS)[:: -1 if flipped else 1]


def _grow(parent: list[int], node: int) -> int:
    parent.append(node)
    return len(parent) - 1


def _reversed(pieces: Sequence[Piece]) -> list[Piece]:
    return [(end, start, handle, not up) for start, end, handle, up in reversed(pieces)]


def _subdivided(parent: list[int], piece: Piece, count: int) -> list[Piece]:
    if count == 1:
        return [piece]
    start, end, handle, up = piece
    if not up:
        return _reversed(_subdivided(parent, (end, start, handle, True), count))
    pieces = []
    for _ in range(count - 1):
        parent[handle] = middle = _grow(parent, parent[handle])
        pieces.append((start, middle, handle, True))
        start = handle = middle
    return [*pieces, (start, end, handle, True)]
