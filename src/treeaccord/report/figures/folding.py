"""Folds clades, each into one labelled row, until a tree fits the height of a picture."""

import heapq
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ...trees.topology import Sides, Topology
from ...wording import counted

_FEWEST_FOR_A_PART = 8


class Shown(NamedTuple):
    """A node of a picture. Parents come first."""

    parent: int
    node: int
    """In the whole tree; -1 if it stands for several clades."""
    folded: int = 0
    """How many taxa it hides."""
    label: str = ""


def children_of(shown: Sequence[Shown]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in shown]
    for place, item in enumerate(shown[1:], 1):
        children[item.parent].append(place)
    return children


def count_below(shape: Topology, taxa: Collection[int]) -> list[int]:
    """For each node, how many of these taxa its clade has."""
    counts = [1 if taxon in taxa else 0 for taxon in shape.taxon]
    for node in range(shape.size - 1, 0, -1):
        counts[shape.parent[node]] += counts[node]
    return counts


def fold(
    shape: Topology, names: tuple[str, ...], rows: int, clades: Mapping[int, str] | None = None
) -> list[Shown]:
    """The nodes to show in so many rows, the largest clades opened first. `clades` names some."""
    sides, children = Sides(shape), shape.children()
    opened = dict(enumerate(children)) if rows >= len(sides.leaves) else {}
    queue, used = [] if opened else [(0, 0)], 1
    while queue:
        _, node = heapq.heappop(queue)
        below = sorted(children[node], key=lambda child: -len(sides.span(child)))
        # A large polytomy may open in part; the rest of it then takes one row.
        room = rows - used
        if len(below) > room + 1:
            if room < _FEWEST_FOR_A_PART:
                continue
            below = below[: room // 2]
        opened[node] = sorted(below)
        used += len(below) - 1 if len(below) == len(children[node]) else len(below)
        for child in below:
            heapq.heappush(queue, (-len(sides.span(child)), child))

    shown: list[Shown] = []
    todo = [(-1, 0, 0)]
    while todo:
        parent, node, rest = todo.pop()
        if node < 0:
            shown.append(Shown(parent, -1, rest, f"{rest:,} more"))
            continue
        size, first = len(sides.span(node)), names[sides.leaves[sides.span(node).start]]
        if not children[node]:
            shown.append(Shown(parent, node, 0, first))
        elif node not in opened and clades and node in clades:
            shown.append(Shown(parent, node, size, f"{clades[node]} ({size:,})"))
        elif node not in opened:
            shown.append(Shown(parent, node, size, f"{first} and {size - 1:,} more"))
        else:
            if rest := size - sum(len(sides.span(child)) for child in opened[node]):
                todo.append((len(shown), -1, rest))
            todo += [(len(shown), child, 0) for child in reversed(opened[node])]
            shown.append(Shown(parent, node))
    return shown


def fold_around(shape: Topology, names: tuple[str, ...], taxa: Collection[int]) -> list[Shown]:
    """Show the paths between some taxa, and what hangs from each stretch of them as one row."""
    sides, children = Sides(shape), shape.children()
    wanted = count_below(shape, taxa)

    def others(parent: int, count: int) -> list[Shown]:
        return [Shown(parent, -1, count, counted(count, "other taxon"))] if count else []

    shown: list[Shown] = []
    todo = [(-1, 0)]
    while todo:
        parent, top = todo.pop()
        node = top
        while len(onward := [child for child in children[node] if wanted[child]]) == 1:
            (node,) = onward
        if passed := len(sides.span(top)) - len(sides.span(node)):
            shown += [Shown(parent, top), *others(len(shown), passed)]
            parent = len(shown) - 2
        shown.append(Shown(parent, node, 0, "" if onward else names[shape.taxon[node]]))
        todo += [(len(shown) - 1, child) for child in reversed(onward)]
        if onward:
            rest = len(sides.span(node)) - sum(len(sides.span(child)) for child in onward)
            shown += others(len(shown) - 1, rest)
    return shown
