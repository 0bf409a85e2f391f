"""Tells inner labels that number the nodes, as TimeTree's do, from those that are support."""

import math

from .document import RawTree

_FEWEST_IN_A_ROW, _TOO_MANY_TO_DIFFER = 4, 20
_REPLICATES = (100, 200, 250, 500, 1000, 2000, 5000, 10_000)


def has_numbered_nodes(tree: RawTree) -> bool:
    """Are its labels numbers of nodes? Those never repeat, nor reach the top of a usual scale."""
    numbers = set()
    for label, _ in tree.notes.values():
        if not (label.isascii() and label.isdigit() and len(label) < 12) or int(label) in numbers:
            return False
        numbers.add(int(label))
    if not numbers:
        return False
    count, highest = len(numbers), max(numbers)
    if tree.quoted_labels and (highest > 100 or _is_dated(tree)):
        return True
    in_a_row = count >= _FEWEST_IN_A_ROW and highest - min(numbers) < count
    may_be_per_cent = 2 * tree.shape.size < highest <= 100
    is_high = count >= _TOO_MANY_TO_DIFFER and highest > 100
    return ((in_a_row and not may_be_per_cent) or is_high) and highest not in _REPLICATES


def _is_dated(tree: RawTree) -> bool:
    """Are all the leaves equally far from the root?"""
    if tree.lengths is None:
        return False
    depth = [0.0] * tree.shape.size
    for node in range(1, len(depth)):
        depth[node] = depth[tree.shape.parent[node]] + tree.lengths[node]
    leaves = [own for own, taxon in zip(depth, tree.shape.taxon, strict=True) if taxon >= 0]
    return all(math.isclose(own, leaves[0], rel_tol=0.01) for own in leaves)
