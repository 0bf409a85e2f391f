"""The consensus of a stand. Only the majority needs the trees to be counted."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import prod
from random import Random

from ..errors import LimitError
from ..forced import forced_branches
from ..forced.pruning import best_pruning, pruning_hint
from ..forced.supertrees import Piece, Supertrees
from ..forced.wandering import placements
from ..limits import overtime, unlimited, why_stopped, within
from ..trees.collection import TreeCollection
from ..trees.support import Note
from ..trees.topology import Topology
from ..trees.tree import Tree
from .majority import majority_tree
from .result import ConsensusResult, Share, Wanderer
from .stand import Stand

_SECONDS_FOR_COUNT = 2.0
_TREES_FOR_WANDERERS = 3


def find_consensus(
    result: ConsensusResult, trees: TreeCollection, supertree: Topology, prune: int
) -> ConsensusResult:
    """Fill in a result that so far says only what was asked for."""
    table, supertrees = trees.table, Supertrees(supertree, trees.topologies())
    forced: list[int] = []
    try:
        for branch in forced_branches(supertrees):
            forced.append(branch)
        pieces = [
            (piece, Stand(piece.supertrees.necessary, piece.supertrees.example))
            for piece in supertrees.pieces(forced)
        ]
        pruning = best_pruning(supertrees, forced, prune, table.root)
        shown = supertrees.without(pruning.taxa)
        result = replace(result, pruned=table.named(pruning.taxa))
        if result.majority:
            strict = supertrees.contracted(forced)[0]
            tree, shares = _labelled(trees, shown, *majority_tree(strict, pieces, pruning.taxa))
            result = replace(result, tree=tree, shares=shares)
        else:
            result = replace(result, tree=Tree(table, shown.consensus([*forced, *pruning.forced])))
    except (LimitError, MemoryError) as error:
        with unlimited():
            partial = Tree(table, supertrees.consensus(forced))
        return replace(result, pruned=(), partial=partial, reason=why_stopped(error))

    # The rest is not waited for.
    with suppress(LimitError, MemoryError), within(_SECONDS_FOR_COUNT):
        for _, stand in sorted(pieces, key=lambda own: own[0].degree):
            stand.complete()
        result = replace(result, count=prod(stand.family.count for _, stand in pieces))
    with suppress(LimitError), overtime(seconds=1):
        places = {taxon: most for pair in pieces for taxon, most in _wanderers(*pair)}
        freest = sorted(places.keys() - {table.root}, key=lambda taxon: (-places[taxon], taxon))
        uncertain = tuple(Wanderer(table.names[taxon], places[taxon]) for taxon in freest)
        result = replace(result, uncertain=uncertain)
    if not prune and not result.majority:
        result = replace(result, hint=pruning_hint(supertrees, forced, table))
    return result


def _wanderers(piece: Piece, stand: Stand) -> Iterator[tuple[int, int]]:
    """The taxa that can move alone, each with its most placements in a few supertrees."""
    rng, most = Random(0), [1] * piece.degree
    for _ in range(_TREES_FOR_WANDERERS):
        tree = stand.tree(rng.randrange(stand.family.count))
        for side, places in placements(tree, stand.trees).items():
            most[side] = max(most[side], places)
    for side, places in enumerate(most):
        if places > 1 and piece.side_size(side)[0] == 1:
            yield piece.side(side)[0], places


def _labelled(
    trees: TreeCollection, shown: Supertrees, shape: Topology, shares: dict[int, Fraction]
) -> tuple[Tree, tuple[Share, ...]]:
    """The majority tree on the shown taxa, labelled with its shares; and the shares below 1."""
    notes = {at: Note(_label(shares.get(at, Fraction(1))), "") for at in shape.inner_branches()}
    side, keep = trees.table.branch_sides(shape), shown.shown()
    named = (
        Share(trees.table.named(taxon for taxon in side(node) if keep[taxon]), share)
        for node, share in shares.items()
        if share < 1
    )
    return Tree(trees.table, shape, notes=notes).restricted(keep), tuple(named)


def _label(share: Fraction) -> str:
    """Six decimals, but never so that it reads as all, or as only half."""
    if share == 1:
        return "1"
    return f"{min(max(float(share), 0.500001), 0.999999):.6f}".rstrip("0")
