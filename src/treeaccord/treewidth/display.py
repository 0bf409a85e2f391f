"""The display graph as users see it."""

from functools import cached_property

from ..io import Trees, as_collection
from ..wording import printable
from .decomposition import TreeDecomposition, from_order
from .elimination import bounded_order, greedy_order, lower_bound
from .graph import glue

_WORK = 12_000_000
_WORK_PER_EDGE = 20


class DisplayGraph:
    """The trees side by side, with equal taxa glued together.

    The first vertices are the taxa, in reading order. If k trees are compatible, its treewidth is
    at most k (Bryant and Lagergren 2006).

    Examples
    --------
    >>> import treeaccord
    >>> graph = treeaccord.DisplayGraph(treeaccord.parse("((A,B),(C,D)); ((A,C),(B,D));"))
    >>> graph.vertex_count, len(graph.edges), graph.treewidth_lower_bound()
    (8, 10, 3)
    >>> graph.decompose().nice(graph).validate(graph)
    """

    def __init__(self, trees: Trees) -> None:
        trees = as_collection(trees)
        self._names, self._k = trees.taxa, len(trees)
        self._graph, _ = glue(trees.topologies(), trees.table.size)

    @property
    def vertex_count(self) -> int:
        return self._graph.size

    @cached_property
    def edges(self) -> tuple[tuple[int, int], ...]:
        return tuple(self._graph.edges())

    def treewidth_lower_bound(self) -> int:
        """A proved lower bound, from contracting edges."""
        return lower_bound(self._graph)

    def decompose(self) -> TreeDecomposition:
        """A decomposition, quickly: by min-fill, with one last bag for a core that is too dense."""
        work = _WORK + _WORK_PER_EDGE * len(self._graph.tails)
        return from_order(self._graph, greedy_order(self._graph, self._graph.size, work))

    def decompose_bounded(self) -> TreeDecomposition | None:
        """One of width at most 5k + 4 for k trees, or None if the treewidth is proved above k.

        Where min-fill is too wide, this takes time exponential in k.
        """
        order = bounded_order(self._graph, self._k)
        return None if order is None else from_order(self._graph, order)

    def to_pace(self) -> str:
        """The text of a PACE ``.gr`` file, in which vertices count from 1. Comments name taxa."""
        lines = [f"c {number} {printable(name)}" for number, name in enumerate(self._names, 1)]
        lines.append(f"p tw {self.vertex_count} {len(self.edges)}")
        lines += [f"{u + 1} {v + 1}" for u, v in self.edges]
        return "\n".join(lines) + "\n"
