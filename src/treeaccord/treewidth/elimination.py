"""Elimination orders, the form in which tree decompositions are found and used.

Eliminating a vertex makes a clique of its remaining neighbours. The vertex and those neighbours
are one bag, and its parent is the bag of the neighbour that goes first.
"""

from collections.abc import Sequence

from ..errors import LimitError
from ..limits import paced
from . import _greedy
from .graph import Graph
from .separators import separator_order

_ENDLESS = 2**62


def lower_bound(graph: Graph, enough: int | None = None) -> int:
    return _greedy.contraction_degeneracy(*graph, graph.size if enough is None else enough)


def greedy_order(graph: Graph, max_width: int, max_work: int = _ENDLESS) -> Sequence[int]:
    """As much of a min-fill order as stays within the limits."""
    return _greedy.min_fill(*graph, max_width, max_work)


def bounded_order(graph: Graph, k: int, max_width: int = _ENDLESS) -> Sequence[int] | None:
    """An order of width at most 5k + 4, or None if the treewidth is proved to exceed k.

    Raises `LimitError` if the heuristic exceeds a `max_width` that is below that promise.
    """
    if lower_bound(graph, k + 1) > k:
        return None
    order = greedy_order(graph, min(5 * k + 4, max_width))
    if len(order) == graph.size:
        return order
    if max_width < 5 * k + 4:
        raise LimitError(f"the decomposition is wider than {max_width}")
    return separator_order(graph.neighbours(), k)


def ranks(order: Sequence[int], size: int) -> list[int]:
    """Each vertex's place in the order. Those that it leaves out share the last place."""
    rank = [len(order)] * size
    for place, vertex in enumerate(order):
        rank[vertex] = place
    return rank


def later_neighbours(graph: Graph, order: Sequence[int]) -> list[tuple[int, ...]]:
    """For each vertex of the order, its neighbours at the time that it is eliminated."""
    rank = ranks(order, graph.size)
    gathered: list[list[int]] = [[] for _ in range(len(order) + 1)]
    for tail, head in paced(graph.edges()):
        if rank[tail] < rank[head]:
            gathered[rank[tail]].append(head)
        else:
            gathered[rank[head]].append(tail)
    later = []
    for place in paced(range(len(order))):
        near = sorted(set(gathered[place]), key=rank.__getitem__)
        gathered[place].clear()
        later.append(tuple(near))
        if near and rank[near[0]] < len(order):
            gathered[rank[near[0]]] += near[1:]
    return later
