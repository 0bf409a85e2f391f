"""A conflict: its small trees, and where its taxa lie in the whole input trees."""

from ...check.result import Conflict
from ...trees.collection import TreeCollection
from ...trees.topology import Topology
from ...trees.tree import Tree
from ..layout import balanced
from . import svg
from .cladogram import Pen, cladogram
from .folding import count_below, fold, fold_around
from .svg import Figure

TREES_DRAWN = 30
_ROWS = 40


def _titled(number: int, tree: Tree, figure: Figure) -> Figure:
    title = f"Tree {number}" + (f": {svg.shortened(tree.name, 36)}" if tree.name else "")
    head = [svg.caption(title, 'font-weight="bold"')]
    if tree.source:
        source = svg.shortened(tree.source.replace("\\", "/").rpartition("/")[2], 36)
        head.append(svg.caption(source, 'fill="#555555"'))
    return svg.stacked([svg.stacked(head, 0), figure])


def _badges(conflict: Conflict, tree: Tree, shape: Topology) -> dict[int, int]:
    """The badge on each leaf of the conflict. A taxon has the same one in every tree."""
    place = {tree.table.find(name): at for at, name in enumerate(conflict.taxa)}
    return {node: place[taxon] for node, taxon in enumerate(shape.taxon) if taxon in place}


def conflict_figures(conflict: Conflict) -> list[Figure]:
    figures = []
    for number, tree in zip(conflict.trees[:TREES_DRAWN], conflict.subtrees, strict=False):
        shape, _ = balanced(tree)
        shown = fold(shape, tree.table.names, _ROWS)
        figure = cladogram(shown, badges=_badges(conflict, tree, shape))
        figures.append(_titled(number, tree, figure))
    return figures


def context_figures(conflict: Conflict, inputs: TreeCollection) -> list[Figure]:
    """The input trees, with the paths between the conflict's taxa in bold."""
    numbers = conflict.trees[:TREES_DRAWN]
    return [_in_context(conflict, number, inputs[number - 1]) for number in numbers]


def _in_context(conflict: Conflict, number: int, tree: Tree) -> Figure:
    """One whole input tree, folded to fit, with the paths between the conflict's taxa in bold."""
    shape, _ = balanced(tree)
    badges = _badges(conflict, tree, shape)
    taxa = {shape.taxon[node] for node in badges}
    below = count_below(shape, taxa)
    if shape.leaf_count() <= _ROWS or not 0 < len(badges) <= _ROWS:
        shown = fold(shape, tree.table.names, _ROWS)
    else:
        shown = fold_around(shape, tree.table.names, taxa)

    def pen(node: int) -> Pen:
        return Pen(width=2.4, elbow=True) if 0 < below[node] < len(badges) else Pen(svg.FAINT, 1)

    return _titled(number, tree, cladogram(shown, pen, badges, step=13))
