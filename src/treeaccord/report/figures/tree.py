"""A result's tree, fit for print: one page wide, to scale, with a pie on each inner branch.

Each inner node is drawn between the rows of two of its clades. So each has a line of the page to
itself, and no pies or numbers collide, however short the branches are.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..picture import Picture
from . import pies, svg
from .folding import Shown, children_of, fold
from .svg import Figure

PRINT_WIDTH = 664
"""With its margins, 180 mm at 96 units to the inch."""
_PAGE_HEIGHT = 860
_LOWEST_ROW, _HIGHEST_ROW = 13, 22
_NUMBER_SIZE, _LONGEST_STEP, _LEAST_DEPTH, _WEDGE = 10, 46, 240, 13
_CLADE_STYLE = f'font-size="{_NUMBER_SIZE}" font-weight="bold" fill="#555555"'


class _Places(NamedTuple):
    """Where each shown node lies, before the tree is scaled to the page."""

    x: list[float]
    """From 0 to 1."""
    y: list[float]
    """In rows."""
    depth: float
    """What an x of 1 stands for: a length, or a number of branches."""


def _rows(item: Shown) -> int:
    """The rows that a node takes. A folded clade has two, so that its pie fits between them."""
    if item.folded:
        return 2
    return 1 if item.label else 0


def _places(shown: Sequence[Shown], lengths: list[float] | None, oldest: float) -> _Places:
    """Place the nodes by their lengths, or with none, so that the leaves line up.

    `oldest` is the root's age in a dated tree, whose tips may all be folded away; else 0.
    """
    first_row = list(accumulate(map(_rows, shown), initial=0))
    y = [
        first_row[below[len(below) // 2]] if below else first_row[at] + _rows(shown[at]) / 2
        for at, below in enumerate(children_of(shown))
    ]
    x = [0.0] * len(shown)
    if lengths is None:
        for at in range(len(shown) - 1, 0, -1):
            x[shown[at].parent] = min(x[shown[at].parent], x[at] - 1)
        x = [own - x[0] for own in x]
    else:
        for at, item in enumerate(shown[1:], 1):
            length = lengths[item.node] if item.node >= 0 else 0
            x[at] = x[item.parent] + (0 if math.isnan(length) else length)
    depth = oldest or max(x) or 1
    return _Places([own / depth for own in x], y, depth)


def _round_step(depth: float) -> float:
    power = 10.0 ** math.floor(math.log10(depth / 4))
    return max(own * power for own in (1, 2, 5) if own == 1 or own * power <= depth / 4)


def _time_axis(oldest: float, left: float, width: float) -> Figure:
    """From the root's age at `left` to today."""
    step, path, labels = _round_step(oldest), f"M{left:.1f} 1H{left + width:.1f}", []
    for tick in range(int(oldest / step) + 1):
        x, label = left + width * (1 - tick * step / oldest), f"{tick * step:g}"
        path += f"M{x:.1f} 1v4"
        middle = max(x, svg.text_width(label, _NUMBER_SIZE) / 2)
        labels.append(svg.text(middle, 13, label, 'font-size="10" text-anchor="middle"'))
    labels.append(svg.text(left + width + 12, 13, "Age, in the inputs' unit", 'font-size="10"'))
    return Figure(left + width + 130, 20, svg.line(path, svg.INK, 1) + "".join(labels))


def _ranges(
    picture: Picture, shown: Sequence[Shown], y: list[float], left: float, width: float
) -> Iterator[str]:
    """A bar for each node on whose age the timetrees differ. It ends where the axis does."""
    oldest = picture.ages[0].age
    for at, item in enumerate(shown):
        own = picture.ages.get(picture.ladder.branch[item.node] if at else 0)
        if (
            item.node >= 0
            and own
            and own.lowest is not None
            and own.highest
            and own.lowest < own.highest
        ):
            start, end = (
                left + width * max(0, 1 - age / oldest) for age in (own.highest, own.lowest)
            )
            yield svg.line(f"M{start:.1f} {y[at]:.1f}H{end:.1f}", *pies.RANGE)


def _scale_bar(depth: float, width: float) -> Figure:
    length = _round_step(depth)
    end = width * length / depth
    body = svg.line(f"M0 5v6m0-3H{end:.1f}m0-3v6", svg.INK, 1)
    return Figure(end + 50, 16, body + svg.text(end + 6, 8, f"{length:g}", 'font-size="11"'))


def tree_figure(picture: Picture, most_rows: int | None, to_scale: bool = True) -> Figure:
    """The tree, folded to at most `most_rows` tips, with its scale bar and legend."""
    shape, branch, lengths = picture.ladder
    lengths = lengths if to_scale else None
    names = tuple(svg.shortened(own.replace("_", " "), 60) for own in picture.names)
    clades = {at: svg.shortened(own.replace("_", " "), 40) for at, own in picture.clades.items()}
    shown = fold(shape, names, most_rows or shape.size, clades) if shape.size else []
    oldest = picture.ages[0].age if picture.ages and lengths is not None else 0
    places, rows = _places(shown, lengths, oldest), sum(map(_rows, shown))
    row = min(_HIGHEST_ROW, max(_LOWEST_ROW, _PAGE_HEIGHT // max(1, rows)))
    size, radius = min(13, row - 2), row / 2 - 0.4
    numbers = (svg.text_width(number, _NUMBER_SIZE) for number in picture.numbers.values())
    beside = (radius + 2 if picture.pies else 0) + max(numbers, default=0)
    names_width = max((_name_width(item, size) for item in shown), default=0)

    # Names start where the tree ends, or further right if a number beside a node needs the room.
    inner = [at for at, item in enumerate(shown) if at and item.node == _drawn(picture, item)]
    opened = {at: clades[own.node] for at, own in enumerate(shown) if own.node in clades}
    opened = {at: name for at, name in opened.items() if not shown[at].folded}
    needs = dict.fromkeys(inner, beside)
    needs |= {at: beside + 3 + svg.text_width(name, _NUMBER_SIZE) for at, name in opened.items()}
    left = radius if picture.pies else 0
    room = max(_LEAST_DEPTH, PRINT_WIDTH - names_width - left - 6)
    width = min([room, *((room - own) / places.x[at] for at, own in needs.items() if places.x[at])])
    width = max(width, _LEAST_DEPTH / 2)
    if lengths is None:
        width = min(width, places.depth * max(_LONGEST_STEP, beside + radius))
    x, y = [left + own * width for own in places.x], [own * row for own in places.y]
    edge = max([left + width, *(x[at] + own for at, own in needs.items())]) + 5

    lines = list(_ranges(picture, shown, y, left, width) if oldest else ())
    bold, marks = list[str](), list[str]()
    for at, item in enumerate(shown):
        if at:
            above = branch[item.node] if item.node >= 0 else -1
            is_bold = picture.marks is not None and above in picture.marks.branches
            ends = (x[item.parent], y[item.parent]), (x[at], y[at])
            (bold if is_bold else lines).append(_branch(picture, above, *ends))
        if item.label:
            start = x[at] + (beside if item.folded else 0) + 2
            if edge - start > 6:
                leader = f"M{start:.1f} {y[at]:.1f}H{edge - 3:.1f}"
                lines.append(svg.line(leader, "#bbbbbb", 0.7, dashes="1 2"))
            marks.append(_name(item, edge, y[at], size))
    for at in inner:
        above = branch[shown[at].node]
        if picture.study is not None:
            title = f"Branch {picture.study.ids[above]}"
            marks.append(pies.pie(x[at], y[at], radius, picture.pies[above], title))
        if above in picture.numbers:
            style = f'font-size="{_NUMBER_SIZE}"'
            marks.append(svg.text(x[at] + left + 2, y[at], picture.numbers[above], style))
    marks += [svg.text(x[at] + beside + 3, y[at], own, _CLADE_STYLE) for at, own in opened.items()]
    body = "".join(lines + bold + marks)
    parts = [Figure(edge + names_width, rows * row, body)]
    if oldest:
        parts.append(_time_axis(oldest, left, width))
    elif lengths is not None:
        parts.append(_scale_bar(places.depth, width))
    return svg.stacked([*parts, pies.legend(picture, PRINT_WIDTH)], 8)


def _branch(
    picture: Picture, branch: int, start: tuple[float, float], end: tuple[float, float]
) -> str:
    """The elbow for a branch: bold or thin if there are marks, and dashed if it is a guess."""
    upright, level = f"M{start[0]:.1f} {start[1]:.1f}V{end[1]:.1f}", f"H{end[0]:.1f}"
    if picture.guessed and branch in picture.guessed:
        dashed = svg.line(f"M{start[0]:.1f} {end[1]:.1f}{level}", "#444444", 1, pies.GUESSED)
        return svg.line(upright, "#444444", 1) + dashed
    if picture.marks is None or branch not in picture.inner:
        return svg.line(upright + level, "#444444", 1)
    return svg.line(
        upright + level, *(pies.BOLD if branch in picture.marks.branches else pies.THIN)
    )


def _drawn(picture: Picture, item: Shown) -> int | None:
    """The node that has the pie for this one's branch."""
    return picture.inner.get(picture.ladder.branch[item.node]) if item.node >= 0 else None


def _name_width(item: Shown, size: int) -> float:
    return svg.text_width(item.label, size) * 0.9 + (_WEDGE if item.folded else 0)


def _name(item: Shown, x: float, y: float, size: float) -> str:
    style = f'font-size="{size:g}" font-style="italic"'
    if not item.folded:
        return svg.text(x, y, item.label, style)
    wedge = f'<path d="M{x:.1f} {y:.1f}l10 -5v10z" fill="#999999"/>'
    return wedge + svg.text(x + _WEDGE, y, item.label, style)
