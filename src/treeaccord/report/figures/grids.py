"""Which taxa are in which trees, and which pairs of trees clash. Large ones are shown in blocks."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, combinations
from typing import NamedTuple

from ...trees.collection import TreeCollection
from ...trees.crossing import crossing_trees
from ...trees.splits import Restrictor, displays
from . import svg
from .svg import Figure

_SHADES = 5
_LABELLED = 45
_MOST_ROWS, _MOST_COLUMNS = 90, 180
# For the pairs: the first trees within these limits are compared.
_MOST_TREES, _MOST_NODES, _MOST_STRICT = 2500, 300_000, 150


def _grid(
    cells: Sequence[Sequence[int]],
    rows: Sequence[str],
    columns: Sequence[str],
    colour: str,
    square: bool,
) -> Figure:
    """`cells` has the filled columns of each row. A block's shade is the share that is filled."""
    tall = -(-len(rows) // _MOST_ROWS)
    wide = tall if square else -(-len(columns) // _MOST_COLUMNS)
    counts = [[0] * -(-len(columns) // wide) for _ in range(0, len(rows), tall)]
    for row, filled in enumerate(cells):
        own = counts[row // tall]
        for column in filled:
            own[column // wide] += 1
    height = 15 if len(rows) <= _LABELLED else max(4, 420 // len(counts))
    width = height if square else 15 if len(columns) <= _LABELLED else max(4, 990 // len(counts[0]))

    paths: dict[int, list[str]] = {}
    for y, own in enumerate(counts):
        for x, count in enumerate(own):
            room = min(tall, len(rows) - y * tall) * min(wide, len(columns) - x * wide)
            if count:
                gap = min(width, height) > 8
                box = f"M{x * width} {y * height}h{width - gap}v{height - gap}h{gap - width}z"
                paths.setdefault(-(-count * _SHADES // room), []).append(box)
    right, bottom = width * len(counts[0]), height * len(counts)
    body = f'<rect width="{right}" height="{bottom}" fill="#f1f1f1"/>'
    for shade, boxes in sorted(paths.items()):
        style = f'fill="{colour}" opacity="{shade / _SHADES:g}" shape-rendering="crispEdges"'
        body += f'<path d="{"".join(boxes)}" {style}/>'
    left = top = 0.0
    for at, label, size in _ticks(rows, tall, height):
        body += svg.text(-5, (at + 0.5) * height, label, f'text-anchor="end" font-size="{size}"')
        left = max(left, 6 + svg.text_width(label, size))
    for at, label, size in _ticks(columns, wide, width):
        body += svg.text(
            5, (at + 0.5) * width, label, f'transform="rotate(-90)" font-size="{size}"'
        )
        top = max(top, 6 + svg.text_width(label, size) * 0.92)
    return Figure(left + right, top + bottom, Figure(0, 0, body).at(left, top))


def _ticks(labels: Sequence[str], block: int, cell: int) -> list[tuple[int, str, int]]:
    """The cell, text and font size of each label: all of them if they fit, and else a few."""
    step, size = (1, min(11, cell)) if block == 1 and cell >= 8 else (-(-40 // cell) * block, 11)
    return [
        (at // block, svg.shortened(labels[at], 30), size) for at in range(0, len(labels), step)
    ]


def _tree_labels(trees: TreeCollection) -> list[str]:
    named = len(trees) <= _LABELLED
    return [
        f"{tree.name} ({at})" if named and tree.name else f"tree {at}"
        for at, tree in enumerate(trees, 1)
    ]


def coverage_figure(trees: TreeCollection, first: Sequence[int]) -> Figure | None:
    """The taxa `first` keep their order, and the others follow. None if nothing is missing."""
    if all(tree.topology.leaf_count() == trees.table.size for tree in trees):
        return None
    real = range(len(trees.taxa))
    order = list(dict.fromkeys([*(taxon for taxon in first if taxon in real), *real]))
    column = {taxon: at for at, taxon in enumerate(order)}
    cells = [[column[taxon] for taxon in tree.topology.leaves() if taxon in real] for tree in trees]
    names = [trees.taxa[taxon] for taxon in order]
    return _grid(cells, _tree_labels(trees), names, svg.PALETTE[0], False)


class Clashes(NamedTuple):
    partners: list[list[int]]
    """For each of the trees that were compared, those that it clashes with."""
    figure: Figure | None


def clashes(trees: TreeCollection, strict: bool) -> Clashes:
    shapes = trees.topologies()[: _MOST_STRICT if strict else _MOST_TREES]
    shapes = shapes[: bisect_right(list(accumulate(shape.size for shape in shapes)), _MOST_NODES)]
    partners: list[list[int]] = [[] for _ in shapes]
    if strict:
        restrictors = [Restrictor(shape) for shape in shapes]
        for one, other in combinations(range(len(shapes)), 2):
            if not displays(
                restrictors[one], restrictors[other].induce(shapes[one].taxon)[0], True
            ):
                partners[one].append(other)
                partners[other].append(one)
    else:
        partners = crossing_trees(shapes)
    if not any(partners):
        return Clashes(partners, None)
    labels = _tree_labels(trees)[: len(shapes)]
    return Clashes(partners, _grid(partners, labels, labels, "#882255", True))
