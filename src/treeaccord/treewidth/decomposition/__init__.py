"""Tree decompositions, plain and nice, with their validators. `elimination.py` finds them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from ...errors import UsageError
from ...limits import paced
from ..graph import Graph


class Edged(Protocol):
    """A graph as users have it, such as a :class:`DisplayGraph`."""

    @property
    def vertex_count(self) -> int: ...
    @property
    def edges(self) -> Sequence[tuple[int, int]]: ...


@dataclass(frozen=True)
class TreeDecomposition:
    """Bags of vertices, arranged in a tree.

    Attributes
    ----------
    bags
        Each comes before its parent, so the last is the root.
    parents
        The index of each bag's parent; -1 for the root.
    """

    bags: tuple[tuple[int, ...], ...]
    parents: tuple[int, ...]
    vertex_count: int

    @property
    def width(self) -> int:
        return max(map(len, self.bags)) - 1

    def validate(self, graph: Edged) -> None:
        """Raise :class:`UsageError`, with the reason, unless this decomposes the graph."""
        last = len(self.bags) - 1
        _require(
            len(self.parents) == len(self.bags)
            and self.parents[-1:] == (-1,)
            and all(at < parent <= last for at, parent in enumerate(self.parents[:-1])),
            "the bags do not form a tree",
        )
        bags = [set(bag) for bag in self.bags]
        top: dict[int, int] = {}
        for at, (bag, parent) in enumerate(zip(bags, self.parents, strict=True)):
            for vertex in bag - bags[parent] if parent >= 0 else bag:
                _require(vertex not in top, f"the bags with vertex {vertex} are not connected")
                top[vertex] = at
        _require(top.keys() == set(range(graph.vertex_count)), "the vertices are not the graph's")
        for u, v in graph.edges:
            _require(u in bags[top[v]] or v in bags[top[u]], f"no bag has the edge {u}-{v}")

    def nice(self, graph: Edged) -> NiceDecomposition:
        """The same in single steps. Each edge comes just before one of its ends is forgotten."""
        builder = _NiceBuilder(graph)
        below: dict[int, list[int]] = {}
        for at, bag in enumerate(self.bags):
            branches = below.pop(at, None) or [builder.add("leaf", bag[:1], (), bag[0])]
            top, *others = (builder.move(branch, bag) for branch in branches)
            for other in others:
                top = builder.add("join", bag, (top, other))
            below.setdefault(self.parents[at], []).append(top)
        builder.move(top, ())
        return NiceDecomposition(tuple(builder.nodes))

    def to_pace(self) -> str:
        """The text of a PACE ``.td`` file, in which bags and vertices count from 1."""
        lines = [f"s td {len(self.bags)} {self.width + 1} {self.vertex_count}"]
        for at, bag in enumerate(self.bags, 1):
            lines.append(f"b {at} " + " ".join([str(vertex + 1) for vertex in bag]))
        lines += [f"{at} {parent + 1}" for at, parent in enumerate(self.parents[:-1], 1)]
        return "\n".join(lines) + "\n"


def from_order(graph: Graph, order: Sequence[int]) -> TreeDecomposition:
    """The decomposition of an elimination order. Vertices that it leaves out share one bag."""
    rank = [len(order)] * graph.size
    for place, vertex in enumerate(order):
        rank[vertex] = place
    later = _later_neighbours(graph, rank, len(order))
    bags = [(vertex, *near) for vertex, near in zip(order, later, strict=True)]
    if len(order) < graph.size:
        bags.append(tuple(vertex for vertex in range(graph.size) if rank[vertex] == len(order)))
    parents = [rank[near[0]] if near else len(bags) - 1 for near in later[: len(bags) - 1]]
    return TreeDecomposition(tuple(bags), (*parents, -1), graph.size)


def _later_neighbours(graph: Graph, rank: list[int], count: int) -> list[tuple[int, ...]]:
    """For each of the first `count` vertices by rank, its neighbours when it is eliminated."""
    gathered: list[list[int]] = [[] for _ in range(count + 1)]
    for tail, head in paced(graph.edges()):
        if rank[tail] < rank[head]:
            gathered[rank[tail]].append(head)
        else:
            gathered[rank[head]].append(tail)
    later = []
    for place in paced(range(count)):
        near = sorted(set(gathered[place]), key=rank.__getitem__)
        gathered[place].clear()
        later.append(tuple(near))
        if near and rank[near[0]] < count:
            gathered[rank[near[0]]] += near[1:]
    return later


Kind = Literal["leaf", "introduce vertex", "introduce edge", "forget", "join"]


class NiceNode(NamedTuple):
    """One step. `item` is the vertex or the edge that it is about."""

    kind: Kind
    bag: frozenset[int]
    children: tuple[int, ...]
    item: int | tuple[int, int] | None = None


@dataclass(frozen=True)
class NiceDecomposition:
    """A decomposition in the nice form of the paper's section 2.

    Attributes
    ----------
    nodes
        Each has a ``kind``, a ``bag``, its ``children`` by index and an ``item``. Children come
        first, and the last node is the root, whose bag alone is empty.
    """

    nodes: tuple[NiceNode, ...]

    @property
    def width(self) -> int:
        return max(len(node.bag) for node in self.nodes) - 1

    def validate(self, graph: Edged) -> None:
        """Raise :class:`UsageError`, with the reason, unless this is nice and fits the graph."""
        parents = [-1] * len(self.nodes)
        for at, node in enumerate(self.nodes):
            _require(bool(node.bag) == (at < len(self.nodes) - 1), "only the root's bag is empty")
            for child in node.children:
                _require(0 <= child < at and parents[child] < 0, "the nodes do not form a tree")
                parents[child] = at
            below = [self.nodes[child].bag for child in node.children]
            _require(_is_step(node, below), f"node {at} is not a proper {node.kind} node")
        bags = tuple(tuple(node.bag) for node in self.nodes)
        TreeDecomposition(bags, tuple(parents), graph.vertex_count).validate(graph)
        introduced = Counter(frozenset(n.item) for n in self.nodes if isinstance(n.item, tuple))
        _require(introduced == Counter(map(frozenset, graph.edges)), "each edge is introduced once")


def _is_step(node: NiceNode, below: list[frozenset[int]]) -> bool:
    """Does a node follow from its children's bags in the way that its kind says?"""
    kind, bag, _, item = node
    if isinstance(item, tuple):
        return kind == "introduce edge" and below == [bag] and bag >= set(item)
    if item is None:
        return kind == "join" and below == [bag, bag]
    if kind == "leaf":
        return not below and bag == {item}
    if kind == "introduce vertex":
        return item in bag and below == [bag - {item}]
    return kind == "forget" and item not in bag and below == [bag | {item}]


class _NiceBuilder:
    """The nodes of a nice decomposition so far, and the edges that they have yet to introduce."""

    def __init__(self, graph: Edged) -> None:
        self.nodes: list[NiceNode] = []
        self._unintroduced: list[set[int]] = [set() for _ in range(graph.vertex_count)]
        for u, v in graph.edges:
            self._unintroduced[u].add(v)
            self._unintroduced[v].add(u)

    def add(
        self,
        kind: Kind,
        bag: Iterable[int],
        children: tuple[int, ...],
        item: int | tuple[int, int] | None = None,
    ) -> int:
        self.nodes.append(NiceNode(kind, frozenset(bag), children, item))
        return len(self.nodes) - 1

    def move(self, top: int, target: tuple[int, ...]) -> int:
        """Forget and introduce vertices above `top` until the bag is `target`."""
        bag = set(self.nodes[top].bag)
        for vertex in sorted(bag.difference(target)):
            if len(bag) == 1 and target:
                bag.add(target[0])
                top = self.add("introduce vertex", bag, (top,), target[0])
            for other in sorted(self._unintroduced[vertex]):
                self._unintroduced[other].remove(vertex)
                top = self.add("introduce edge", bag, (top,), (vertex, other))
            bag.remove(vertex)
            top = self.add("forget", bag, (top,), vertex)
        for vertex in sorted(set(target) - bag):
            bag.add(vertex)
            top = self.add("introduce vertex", bag, (top,), vertex)
        return top


def _require(holds: bool, reason: str) -> None:
    if not holds:
        raise UsageError(f"invalid decomposition: {reason}")
