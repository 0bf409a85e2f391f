"""Draws the trees of a conflict as small cladograms, with badges on its taxa."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from . import svg
from .folding import Shown, children_of
from .svg import Figure

ROW = 17
_WIDEST = 520


class Pen(NamedTuple):
    """How one branch is drawn."""

    colour: str = svg.INK
    width: float = 1.2
    elbow: bool = False
    """Whether it also draws the upright stretch that leads to the branch."""


def badge(x: float, y: float, place: int) -> str:
    """A taxon's mark. The number tells taxa apart where colour does not."""
    colour = svg.PALETTE[place % len(svg.PALETTE)]
    ink = "black" if colour in ("#e69f00", "#56b4e9", "#f0e442", "#cc79a7") else "white"
    style = f'text-anchor="middle" font-size="9" font-weight="bold" fill="{ink}"'
    disc = f'<circle cx="{x:g}" cy="{y:g}" r="7.5" fill="{colour}"/>'
    return disc + svg.text(x, y, str(place + 1), style)


def cladogram(
    shown: Sequence[Shown],
    pen: Callable[[int], Pen] = lambda _: Pen(),
    badges: Mapping[int, int] | None = None,
    step: float = 20,
) -> Figure:
    """A tree with its leaves in line. `pen` and `badges` go by the nodes of the whole tree."""
    children = children_of(shown)
    y, height = [0.0] * len(shown), [0] * len(shown)
    rows, todo = 0, [0]
    while todo:
        place = todo.pop()
        if not children[place]:
            y[place] = (rows + 0.5) * ROW
            rows += 1
        todo += reversed(children[place])
    for place in reversed(range(len(shown))):
        if below := children[place]:
            y[place] = (y[below[0]] + y[below[-1]]) / 2
            height[place] = 1 + max(height[child] for child in below)
    fitted = min(step, _WIDEST / max(1, height[0]))
    x = [2 + (height[0] - own) * fitted for own in height]

    lines, marks, width = [], [], 0.0
    for place, item in enumerate(shown):
        colour, thickness, has_elbow = pen(item.node) if item.node >= 0 else Pen(svg.FAINT, 1)
        if below := children[place]:
            lines.append(svg.line(f"M{x[place]:g} {y[below[0]]:g}V{y[below[-1]]:g}", "#666666", 1))
        if place:
            start = f"{y[item.parent]:g}V" if has_elbow else ""
            path = f"M{x[item.parent]:g} {start}{y[place]:g}H{x[place]:g}"
            lines.append(svg.line(path, colour, thickness))
        if below:
            continue
        left, style = x[place] + 5, ""
        if item.folded:
            marks.append(f'<path d="M{x[place]:g} {y[place]:g}l14 -6v12z" fill="#bbbbbb"/>')
            left, style = left + 13, 'fill="#555555"'
        elif badges and item.node in badges:
            marks.append(badge(x[place] + 8, y[place], badges[item.node]))
            left += 15
        elif badges:
            style = 'fill="#666666"'
        label = svg.shortened(item.label, 80)
        marks.append(svg.text(left, y[place], label, style))
        width = max(width, left + svg.text_width(label))
    return Figure(width, rows * ROW, "".join(lines + marks))
