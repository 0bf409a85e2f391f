"""The display graph as users see it."""

from functools import cached_property

from ..io import Trees, as_collection
from ..wording import printable
from .decomposition import TreeDecomposition, from_order
from .decomposition.elimination import bounded_order, lower_bound, quick_order
from .graph import glue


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
        self._graph = glue(trees.topologies(), trees.table.size)

    @property
    def _taxa(self) -> int:
        """A root counts too. The first edge starts at the first inner vertex, if there is any."""
        return max([len(self._names), *self._graph.tails[:1]])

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
        """A decomposition, quickly: the narrower of two, or with one bag for a too dense core."""
        return from_order(self._graph, quick_order(self._graph, self._taxa))

    def decompose_bounded(self) -> TreeDecomposition | None:
        """One of width at most 5k + 4 for k trees, or None if the treewidth is proved above k.

        Where both heuristics are too wide, this takes time exponential in k.
        """
        order = bounded_order(self._graph, self._taxa, self._k)
        return None if order is None else from_order(self._graph, order.vertices)

    def to_pace(self) -> str:
        """The text of a PACE ``.gr`` file, in which vertices count from 1. Comments name taxa."""
        lines = [f"c {number} {printable(name)}" for number, name in enumerate(self._names, 1)]
        lines.append(f"p tw {self.vertex_count} {len(self.edges)}")
        lines += [f"{u + 1} {v + 1}" for u, v in self.edges]
        return "\n".join(lines) + "\n"
