"""A supertree, with each branch coloured by how many inputs support or contradict it."""

import math
from collections.abc import Iterable, Sequence

from ...trees.collection import TreeCollection
from ...trees.tree import Tree
from ...trees.votes import count_votes
from ..layout import balanced
from . import svg
from .cladogram import Pen, cladogram
from .folding import fold
from .svg import Figure

_ROWS = 150

# The kinds of branch, which differ in their dashes as well as their colours.
_KINDS = (
    ("uncontradicted", Pen("#0072b2")),
    ("under a fifth contradict", Pen("#56b4e9", dashes="12 2")),
    ("under half contradict", Pen("#e69f00", dashes="6 2")),
    ("half or more contradict", Pen("#882255", dashes="3 2")),
    ("no single input speaks of it", Pen(svg.FAINT, dashes="1 2")),
)


def _kind(support: int, contradict: int) -> int:
    if not contradict:
        return 0 if support else 4
    return 1 if support > 4 * contradict else 2 if support > contradict else 3


def branch_pen(support: int, contradict: int, inputs: int) -> Pen:
    """The more inputs speak of a branch, the thicker it is."""
    width = 1.5 + 2 * math.log1p(support + contradict) / math.log1p(inputs)
    pen = _KINDS[_kind(support, contradict)][1]
    return pen._replace(width=round(width, 1), label=f"{support}/{contradict}")


def legend(pens: Iterable[Pen]) -> Figure:
    """Of the kinds of branch that occur."""
    colours, items = {pen.colour for pen in pens}, []
    for words, pen in (kind for kind in _KINDS if kind[1].colour in colours):
        body = svg.line("M1 8h28", pen.colour, 3, pen.dashes) + svg.text(36, 8, words)
        items.append(Figure(36 + svg.text_width(words) * 0.9, 16, body))
    return svg.flowed(items, svg.PAGE_WIDTH, 12)


def tree_figure(
    tree: Tree, inputs: TreeCollection | None, outgroup: Sequence[str] | None = None
) -> Figure:
    shape, branch = balanced(tree, outgroup)
    shown = fold(shape, tree.table.names, _ROWS)
    if inputs is None:
        return cladogram(shown)
    support, contradict = count_votes(tree.topology, inputs.topologies())
    inner = {
        node: branch[node]
        for node in shape.inner_branches()
        if tree.topology.taxon[branch[node]] < 0
    }

    def pen(node: int) -> Pen:
        if node not in inner:
            return Pen("#666666", 1)
        return branch_pen(support[inner[node]], contradict[inner[node]], len(inputs))

    key = svg.caption("Numbers: inputs that support / contradict a branch.", 'fill="#555555"')
    step = 14 + 9 * len(str(len(inputs)))
    return svg.stacked(
        [cladogram(shown, pen, step=step), legend(pen(item.node) for item in shown), key], 8
    )
