"""Which taxa are in which trees, and the labels of any grid. A large one is shown in blocks."""

from collections.abc import Sequence
from math import ceil

from ...trees.collection import TreeCollection
from . import svg
from .svg import Figure

_SHADES, _SMALL_CELL = 5, 8
LABELLED = 45
_MOST_ROWS, _MOST_COLUMNS = 90, 180

Axis = tuple[Sequence[str], int, int]
"""The labels, how many of them share a cell, and a cell's size."""


def _grid(cells: Sequence[Sequence[int]], rows: Sequence[str], columns: Sequence[str]) -> Figure:
    """A grid from the filled columns of each row. A block's shade is the share that is filled."""
    tall = ceil(len(rows) / _MOST_ROWS)
    wide = ceil(len(columns) / _MOST_COLUMNS)
    counts = [[0] * ceil(len(columns) / wide) for _ in range(0, len(rows), tall)]
    for row, filled in enumerate(cells):
        for column in filled:
            counts[row // tall][column // wide] += 1
    height = 15 if len(rows) <= LABELLED else max(4, 420 // len(counts))
    width = 15 if len(columns) <= LABELLED else max(4, 990 // len(counts[0]))

    gap = 1 if min(width, height) > _SMALL_CELL else 0
    paths: dict[int, list[str]] = {}
    for y, blocks in enumerate(counts):
        for x, count in enumerate(blocks):
            room = min(tall, len(rows) - y * tall) * min(wide, len(columns) - x * wide)
            if count:
                box = f"M{x * width} {y * height}h{width - gap}v{height - gap}h{gap - width}z"
                paths.setdefault(ceil(count * _SHADES / room), []).append(box)
    right, bottom = width * len(counts[0]), height * len(counts)
    body = f'<rect width="{right}" height="{bottom}" fill="#f1f1f1"/>'
    for shade, boxes in sorted(paths.items()):
        style = f'fill="{svg.PALETTE[0]}" opacity="{shade / _SHADES:g}"'
        body += f'<path d="{"".join(boxes)}" {style} shape-rendering="crispEdges"/>'
    return labelled(Figure(right, bottom, body), (rows, tall, height), (columns, wide, width))


def labelled(grid: Figure, rows: Axis, columns: Axis) -> Figure:
    """A grid with its rows named on the left, and its columns on top."""
    (right, bottom, body), height, width = grid, rows[2], columns[2]
    left = top = 0.0
    for at, label, size in _ticks(*rows):
        body += svg.text(-5, (at + 0.5) * height, label, f'text-anchor="end" font-size="{size}"')
        left = max(left, 6 + svg.text_width(label, size))
    for at, label, size in _ticks(*columns):
        style = f'transform="rotate(-90)" font-size="{size}"'
        body += svg.text(5, (at + 0.5) * width, label, style)
        top = max(top, 6 + svg.text_width(label, size) * 0.92)
    return Figure(left + right, top + bottom, Figure(0, 0, body).at(left, top))


def _ticks(labels: Sequence[str], block: int, cell: int) -> list[tuple[int, str, int]]:
    """The cell, text and font size of each label: all of them if they fit, and else a few."""
    all_fit = block == 1 and cell >= _SMALL_CELL
    step, size = (1, min(11, cell)) if all_fit else (ceil(40 / cell) * block, 11)
    places = range(0, len(labels), step)
    return [(place // block, svg.shortened(labels[place], 30), size) for place in places]


def tree_labels(trees: TreeCollection) -> list[str]:
    named = len(trees) <= LABELLED
    return [
        f"{tree.name} ({at})" if named and tree.name else f"tree {at}"
        for at, tree in enumerate(trees, 1)
    ]


def coverage_figure(trees: TreeCollection, first: Sequence[int]) -> Figure | None:
    """Which taxa are in which trees, with the taxa `first` in front. None if all are in all."""
    if all(tree.topology.leaf_count() == trees.table.size for tree in trees):
        return None
    real = range(len(trees.taxa))
    order = list(dict.fromkeys([*(taxon for taxon in first if taxon in real), *real]))
    column = {taxon: at for at, taxon in enumerate(order)}
    cells = [[column[taxon] for taxon in tree.topology.leaves() if taxon in real] for tree in trees]
    names = [trees.taxa[taxon] for taxon in order]
    return _grid(cells, tree_labels(trees), names)
