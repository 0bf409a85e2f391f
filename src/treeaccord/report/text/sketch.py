"""Small trees, drawn in text."""

import unicodedata
from collections.abc import Sequence
from itertools import zip_longest

from ...trees.tree import Tree
from ...wording import printable
from ..layout import balanced

_STEP = 3
_GAP = 4
# Which of up, down, left and right have a line, and the character for that.
_ARMS = ("dr", "ur", "udr", "udl", "udlr", "ud", "dlr", "ulr", "lr", "r")
_JOINTS = dict(zip(_ARMS, "┌└├┤┼│┬┴──", strict=True))
ASCII = str.maketrans("┌└├┤┼┬┴│─", "+++++++|-")


def sketch(tree: Tree) -> list[str]:
    """A small tree as lines of box-drawing characters, with a leaf on every other line."""
    shape, _ = balanced(tree)
    children = shape.children()
    leaves = [node for node in range(shape.size) if not children[node]]
    row = {leaf: 2 * place for place, leaf in enumerate(leaves)}
    height = dict.fromkeys(leaves, 0)
    for node in reversed(range(shape.size)):
        if below := children[node]:
            row[node] = (row[below[0]] + row[below[-1]]) // 2
            height[node] = 1 + max(height[child] for child in below)
    column = {node: 1 + _STEP * (height[0] - height[node]) for node in row}

    grid = [[" "] * (column[leaves[0]] + 1) for _ in range(2 * len(leaves) - 1)]
    for node, below in enumerate(children):
        for child in below:
            for x in range(column[node] + 1, column[child]):
                grid[row[child]][x] = "─"
        rows = [row[child] for child in below]
        for y in range(rows[0], rows[-1] + 1) if below else ():
            has_stem = y == row[node] and (node > 0 or tree.table.rooted)
            arms = {"u": y > rows[0], "d": y < rows[-1], "l": has_stem, "r": y in rows}
            grid[y][column[node]] = _JOINTS["".join(arm for arm in arms if arms[arm])]
    if tree.table.rooted:
        grid[row[0]][0] = "─"
    for leaf in leaves:
        grid[row[leaf]].append(printable(tree.table.names[shape.taxon[leaf]]))
    return ["".join(cells).rstrip() for cells in grid]


def side_by_side(blocks: Sequence[list[str]], width: int) -> list[str]:
    """Lay blocks of lines out in as few rows as fit the width."""
    rows: list[list[tuple[list[str], int]]] = []
    for block in blocks:
        span = max(map(_width, block)) + _GAP
        if not rows or sum(used for _, used in rows[-1]) + span - _GAP > width:
            rows.append([])
        rows[-1].append((block, span))
    lines = []
    for row in rows:
        for cells in zip_longest(*(block for block, _ in row), fillvalue=""):
            padded = (c + " " * (span - _width(c)) for c, (_, span) in zip(cells, row, strict=True))
            lines.append("".join(padded).rstrip())
        lines.append("")
    return lines[:-1]


def _width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )
