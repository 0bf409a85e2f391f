"""The pictures of a result: its conflict, or its supertree coloured by what the inputs say."""

import math
from collections.abc import Iterable, Sequence

from ..check.result import Conflict
from ..trees.collection import TreeCollection
from ..trees.topology import Topology
from ..trees.tree import Tree
from ..trees.votes import count_votes
from . import svg
from .drawing import Pen, cladogram
from .folding import fold, fold_around
from .layout import balanced
from .svg import Figure

PAGE = 940
_ROWS = 150
_ROWS_IN_FULL = 40
TREES_DRAWN = 30

# The kinds of branch, which differ in their dashes as well as their colours.
STANDINGS = (
    ("uncontradicted", Pen("#0072b2")),
    ("under a fifth contradict", Pen("#56b4e9", dashes="12 2")),
    ("under half contradict", Pen("#e69f00", dashes="6 2")),
    ("half or more contradict", Pen("#882255", dashes="3 2")),
    ("no single input speaks of it", Pen(svg.FAINT, dashes="1 2")),
)


def standing(support: int, contradict: int) -> int:
    if not contradict:
        return 0 if support else 4
    return 1 if support > 4 * contradict else 2 if support > contradict else 3


def branch_pen(support: int, contradict: int, inputs: int) -> Pen:
    """The more inputs speak of a branch, the thicker it is."""
    width = 1.5 + 2 * math.log1p(support + contradict) / math.log1p(inputs)
    pen = STANDINGS[standing(support, contradict)][1]
    return pen._replace(width=round(width, 1), label=f"{support}/{contradict}")


def legend(pens: Iterable[Pen]) -> Figure:
    """Of the kinds of branch that occur."""
    colours, items = {pen.colour for pen in pens}, []
    for words, pen in (kind for kind in STANDINGS if kind[1].colour in colours):
        body = svg.line("M1 8h28", pen.colour, 3, pen.dashes) + svg.text(36, 8, words)
        items.append(Figure(36 + svg.text_width(words) * 0.9, 16, body))
    return svg.flowed(items, PAGE, 12)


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


def _titled(number: int, tree: Tree, figure: Figure) -> Figure:
    title = f"Tree {number}" + (f": {svg.shortened(tree.name, 36)}" if tree.name else "")
    head = [svg.caption(title, 'font-weight="bold"')]
    if tree.source:
        source = svg.shortened(tree.source.replace("\\", "/").rpartition("/")[2], 36)
        head.append(svg.caption(source, 'fill="#555555"'))
    return svg.stacked([svg.stacked(head, 0), figure])


def _badges(conflict: Conflict, tree: Tree, shape: Topology) -> dict[int, int]:
    """A taxon has the same badge in every tree."""
    place = {tree.table.find(name): at for at, name in enumerate(conflict.taxa)}
    return {node: place[taxon] for node, taxon in enumerate(shape.taxon) if taxon in place}


def conflict_figures(conflict: Conflict) -> list[Figure]:
    figures = []
    for number, tree in zip(conflict.trees[:TREES_DRAWN], conflict.subtrees, strict=False):
        shape, _ = balanced(tree)
        shown = fold(shape, tree.table.names, _ROWS_IN_FULL)
        figures.append(
            _titled(number, tree, cladogram(shown, badges=_badges(conflict, tree, shape)))
        )
    return figures


def context_figures(conflict: Conflict, inputs: TreeCollection) -> list[Figure]:
    """The input trees, with the paths between the conflict's taxa in bold."""
    return [
        _in_context(conflict, number, inputs[number - 1]) for number in conflict.trees[:TREES_DRAWN]
    ]


def _in_context(conflict: Conflict, number: int, tree: Tree) -> Figure:
    shape, _ = balanced(tree)
    badges = _badges(conflict, tree, shape)
    below = [int(node in badges) for node in range(shape.size)]
    for node in range(shape.size - 1, 0, -1):
        below[shape.parent[node]] += below[node]
    if shape.leaf_count() <= _ROWS_IN_FULL or not 0 < len(badges) <= _ROWS_IN_FULL:
        shown = fold(shape, tree.table.names, _ROWS_IN_FULL)
    else:
        shown = fold_around(shape, tree.table.names, {shape.taxon[node] for node in badges})

    def pen(node: int) -> Pen:
        return Pen(width=2.4, elbow=True) if 0 < below[node] < len(badges) else Pen(svg.FAINT, 1)

    return _titled(number, tree, cladogram(shown, pen, badges, step=13))
