"""The ways in which a cluster may be split in two. Sets of taxa are bit sets."""

from collections.abc import Iterator, Sequence
from itertools import product

from ..limits import checkpoint
from .rootable import Rootable
from .sides import Side, Unrooted


def members(taxa: int) -> list[int]:
    found = []
    while taxa:
        found.append(taxa.bit_length() - 1)
        taxa ^= 1 << found[-1]
    return found


def parts_of(cluster: int, cut: list[list[Side]]) -> list[int]:
    """The least sets of taxa that no split of the cluster may divide, as in BUILD."""
    parts: list[int] = []
    covered = 0
    for sides in cut:
        for side in sides:
            if not side.children:
                continue
            taxa = side.taxa
            if taxa & covered:
                apart = []
                for part in parts:
                    if part & taxa:
                        taxa |= part
                    else:
                        apart.append(part)
                parts = apart
            parts.append(taxa)
            covered |= taxa
    return parts + [1 << taxon for taxon in members(cluster ^ covered)]


def set_twins_aside(
    parts: list[int], covers: list[int], whole: list[Unrooted]
) -> tuple[list[int], list[list[int]]]:
    """The other parts, and the *twins*: lone taxa in the same cut trees and in no whole one."""
    if len(parts) < 4:
        return parts, []
    others: list[int] = []
    alike: dict[tuple[bool, ...], list[int]] = {}
    for part in parts:
        if part.bit_count() > 1 or any(tree.taxa & part for tree in whole):
            others.append(part)
        else:
            alike.setdefault(tuple([bool(cover & part) for cover in covers]), []).append(part)
    others += [group[0] for group in alike.values() if len(group) == 1]
    return others, [members(sum(group)) for group in alike.values() if len(group) > 1]


def splits(
    parts: list[int], twins: list[list[int]], whole: list[Unrooted], rootable: Rootable
) -> Iterator[tuple[int, tuple[int, ...]]]:
    """The left side of each allowed split, which has the first part, and its share of twins."""
    for left in _two_colourings(parts, whole, rootable):
        for shares in product(*(range(len(group) + 1) for group in twins)):
            checkpoint()
            chosen = (taxon for own, n in zip(twins, shares, strict=True) for taxon in own[:n])
            yield left | sum([1 << taxon for taxon in chosen]), shares


def _two_colourings(
    parts: Sequence[int], whole: list[Unrooted], rootable: Rootable
) -> Iterator[int]:
    """Deal the parts out, tree by tree, giving up as soon as a whole tree cannot be cut so."""
    touched = {part: [at for at, tree in enumerate(whole) if tree.taxa & part] for part in parts}
    first = max(parts, key=int.bit_count)
    order = sorted(parts, key=lambda part: (part != first, touched[part] or [len(whole)]))

    def allows(tree: Unrooted, left: int, right: int) -> bool:
        if not (tree.taxa & left and tree.taxa & right):
            return True
        if (sides := tree.within(left, right)) is None:
            return False
        undecided = tree.taxa & ~(left | right)
        return bool(undecided) or len(whole) < 2 or rootable(tree, sides)

    deals = [(1, first, 0)]
    while deals:
        dealt, left, right = deals.pop()
        if dealt == len(order):
            yield left
            continue
        checkpoint()
        part = order[dealt]
        for one, other in ((left, right | part), (left | part, right)):
            if all(allows(whole[at], one, other) for at in touched[part]):
                deals.append((dealt + 1, one, other))
