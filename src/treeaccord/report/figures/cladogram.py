"""Draws the trees of a conflict as small cladograms, with badges on its taxa."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from . import svg
from .folding import Shown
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
    return f'<circle cx="{x:g}" cy="{y:g}" r="7.5" fill="{colour}"/>' + svg.text(
        x, y, str(place + 1), style
    )


def cladogram(
    shown: Sequence[Shown],
    pen: Callable[[int], Pen] = lambda _: Pen(),
    badges: Mapping[int, int] | None = None,
    step: float = 20,
) -> Figure:
    """`pen` is for the branch above a node of the whole tree, and `badges` are by such nodes."""
    children: list[list[int]] = [[] for _ in shown]
    for at, item in enumerate(shown[1:], 1):
        children[item.parent].append(at)
    y, height, rows, todo = [0.0] * len(shown), [0] * len(shown), 0, [0]
    while todo:
        at = todo.pop()
        y[at], rows = (rows + 0.5) * ROW, rows + (not children[at])
        todo += reversed(children[at])
    for at in reversed(range(len(shown))):
        if below := children[at]:
            y[at], height[at] = (y[below[0]] + y[below[-1]]) / 2, 1 + max(height[c] for c in below)
    fitted = min(step, _WIDEST / max(1, height[0]))
    x = [2 + (height[0] - own) * fitted for own in height]

    lines, marks, width = [], [], 0.0
    for at, item in enumerate(shown):
        own = pen(item.node) if item.node >= 0 else Pen(svg.FAINT, 1)
        if below := children[at]:
            lines.append(svg.line(f"M{x[at]:g} {y[below[0]]:g}V{y[below[-1]]:g}", "#666666", 1))
        if at:
            start = f"{y[item.parent]:g}V" * own.elbow
            lines.append(svg.line(f"M{x[item.parent]:g} {start}{y[at]:g}H{x[at]:g}", *own[:2]))
        if below:
            continue
        left, style = x[at] + 5, ""
        if item.folded:
            marks.append(f'<path d="M{x[at]:g} {y[at]:g}l14 -6v12z" fill="#bbbbbb"/>')
            left, style = left + 13, 'fill="#555555"'
        elif badges and item.node in badges:
            marks.append(badge(x[at] + 8, y[at], badges[item.node]))
            left += 15
        elif badges:
            style = 'fill="#666666"'
        label = svg.shortened(item.label, 80)
        marks.append(svg.text(left, y[at], label, style))
        width = max(width, left + svg.text_width(label))
    return Figure(width, rows * ROW, "".join(lines + marks))
