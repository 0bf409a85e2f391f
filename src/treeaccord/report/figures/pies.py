"""The pies on a tree's branches, and their legend."""

import math
from collections.abc import Sequence

from ...wording import counted
from ..picture import ADDED, Picture
from . import svg
from .svg import Figure

# They differ in lightness, so that they stay apart in grey and without sight of red or green.
SLICES = (
    ("Concordant", "#0b3c6f"),
    ("Main alternative", "#f0a511"),
    ("Other conflict", "#b8527f"),
    ("Uninformative", "#f4f4f4"),
)
BOLD, THIN = (svg.INK, 2.6), (svg.FAINT, 0.9)
_SIZE = 11
_RIM = 'stroke="#333333" stroke-width="0.5"'
GUESSED = "3 3"
RANGE = "#c6dbef", 5


def pie(x: float, y: float, radius: float, counts: Sequence[int], title: str) -> str:
    """A pie whose slices go clockwise from the top. The largest is the ground for the others."""
    total, largest, done = sum(counts), counts.index(max(counts)), 0
    disc = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}"'

    def rim_at(count: int) -> str:
        angle = math.tau * count / total
        return f"{x + radius * math.sin(angle):.2f} {y - radius * math.cos(angle):.2f}"

    parts = [f'{disc} fill="{SLICES[largest][1]}"/>']
    for at, count in enumerate(counts):
        if count and at != largest:
            arc = f"{rim_at(done)}A{radius:g} {radius:g} 0 0 1 {rim_at(done + count)}"
            parts.append(f'<path d="M{x:.1f} {y:.1f}L{arc}z" fill="{SLICES[at][1]}"/>')
        done += count
    return f'<g class="pie">{"".join(parts)}{disc} fill="none" {_RIM}/><title>{title}</title></g>'


def legend(picture: Picture, width: float) -> Figure:
    """What a picture's colours, bold branches and numbers mean, within a width."""

    def item(mark: str, room: float, words: str) -> Figure:
        body = mark + svg.text(room, 8, words, f'font-size="{_SIZE}"')
        return Figure(room + svg.text_width(words, _SIZE) * 0.9, 15, body)

    rows = []
    if picture.pies and picture.study:
        box = '<rect y="2.5" width="11" height="11" fill="{}" ' + _RIM + "/>"
        items = [item(box.format(colour), 16, words) for words, colour in SLICES]
        trees = counted(len(picture.study.trees), "tree")
        rows.append(svg.flowed([item("", 0, f"Of {trees}:"), *items], width, gap=12))
    items = []
    if picture.added:
        items.append(item("", 0, f"{ADDED} Placed by the taxonomy alone"))
    if marks := picture.marks:
        items.append(item(svg.line("M1 8h20", *BOLD), 28, marks.bold))
        if len(marks.branches) < len(picture.inner):
            items.append(item(svg.line("M1 8h20", *THIN), 28, marks.thin))
    if picture.guessed:
        words = "To a node that no tree dates" if picture.ages else "Length not determined"
        items.append(item(svg.line("M1 8h20", "#444444", 1, GUESSED), 28, words))
    if any(own.lowest != own.highest for own in picture.ages.values()):
        items.append(item(svg.line("M4 8h14", *RANGE), 28, "Range of the timetrees' ages"))
    if picture.numbers:
        items.append(item("", 0, f"Numbers: {picture.meaning}."))
    if not picture.has_root and picture.inner:
        items.append(item("", 0, "The tree is unrooted."))
    return svg.stacked([*rows, svg.flowed(items, width, gap=12)], 4)
