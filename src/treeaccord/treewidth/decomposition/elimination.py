"""Elimination orders, the form in which tree decompositions are found and used.

Eliminating a vertex makes a clique of its remaining neighbours. The vertex and those neighbours
are one bag, and its parent is the bag of the neighbour that goes first.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...trees.topology import Ints, ints
from ..graph import Graph
from ._clusters import Clusters, depth_first
from ._greedy import contraction_degeneracy, min_fill
from .separators import separator_order

ENDLESS = 2**62
_CLUSTER_STEPS = 20
"""So many steps of merging clusters take as long as one of min-fill."""
_QUICK_STEPS, _QUICK_STEPS_PER_EDGE = 12_000_000, 20
"""What min-fill may take in :func:`quick_order`. Only to improve an order, it gets a quarter."""


def promised_width(k: int) -> int:
    """That of the paper's approximation, for a graph of treewidth at most k."""
    return 5 * k + 4


def lower_bound(graph: Graph, enough: int | None = None) -> int:
    return contraction_degeneracy(*graph, graph.size if enough is None else enough)


def greedy_order(graph: Graph, max_width: int, max_work: int = ENDLESS) -> Sequence[int]:
    """As much of a min-fill order as stays within the limits."""
    return min_fill(*graph, max_width, max_work)


class Order(NamedTuple):
    """An order of all the vertices, with each subtree of its decomposition in one run."""

    vertices: Ints
    width: int


def measured(graph: Graph, vertices: Iterable[int]) -> Order | None:
    """The vertices as an order, with its width. None if some are missing."""
    order = ints(vertices)
    return Order(*depth_first(*graph, order)) if len(order) == graph.size else None


def cluster_order(graph: Graph, taxa: int, max_width: int, max_work: int = ENDLESS) -> Order | None:
    return measured(graph, Clusters(*graph, taxa).run(min(max_width, graph.size) + 1, max_work))


def heuristic_order(graph: Graph, taxa: int, max_width: int, enough: int = 0) -> Order | None:
    """The narrower of merging clusters and min-fill, or None. A width of `enough` will do."""
    order = cluster_order(graph, taxa, max_width)
    if order is None or order.width > max_width:
        return measured(graph, greedy_order(graph, max_width))
    if order.width <= enough:
        return order
    return measured(graph, greedy_order(graph, order.width - 1, _work(graph) // 4)) or order


def quick_order(graph: Graph, taxa: int) -> Sequence[int]:
    """The narrower of the two, in linear time. It may leave out the vertices of a dense core."""
    order = cluster_order(graph, taxa, graph.size, _CLUSTER_STEPS * _work(graph))
    greedy = greedy_order(graph, graph.size if order is None else order.width - 1, _work(graph))
    return greedy if order is None or len(greedy) == graph.size else order.vertices


def _work(graph: Graph) -> int:
    return _QUICK_STEPS + _QUICK_STEPS_PER_EDGE * len(graph.tails)


def bounded_order(graph: Graph, taxa: int, k: int) -> Order | None:
    """An order of width at most 5k + 4, or None if the treewidth is proved to exceed k."""
    if lower_bound(graph, k + 1) > k:
        return None
    return heuristic_order(graph, taxa, promised_width(k)) or approximate_order(graph, k)


def approximate_order(graph: Graph, k: int) -> Order | None:
    """The same promise, kept by separators in time exponential in k."""
    separated = separator_order(graph.neighbours(), k)
    return None if separated is None else measured(graph, separated)
