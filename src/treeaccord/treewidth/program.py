"""The dynamic program: walks the decomposition, and applies the steps to its tables.

Steps of the nice decomposition are fused. To eliminate a vertex, the tables that wait for it and
its remaining edges are joined, and each join forgets at once the vertices that it completes.
"""

from collections.abc import Sequence

from ..engine import Tally
from ..errors import LimitError
from ..limits import checkpoint, paced
from ..trees.topology import Topology
from .budget import Budget
from .elimination import later_neighbours, ranks
from .forget import forget
from .instance import Instance
from .introduce import edge_state
from .join import Joined, join
from .reconstruct import reconstruct
from .state import SLOTS, Origin, Step, Table

MAX_WIDTH = SLOTS - 1


class Program:
    def __init__(self, instance: Instance, order: Sequence[int], budget: Budget, tally: Tally):
        self._instance, self._order, self._budget, self._tally = instance, order, budget, tally
        later = later_neighbours(instance.graph, order)
        width = max(map(len, later))
        tally.width = max(tally.width or 0, width)
        if width > MAX_WIDTH:
            raise LimitError(f"the decomposition is wider than {MAX_WIDTH}")
        self._slot = [0] * len(order)
        for vertex, near in paced(zip(reversed(order), reversed(later), strict=True)):
            used = sum([1 << self._slot[other] for other in near])
            self._slot[vertex] = (~used & (used + 1)).bit_length() - 1

    def run(self) -> Topology | None:
        rank = ranks(self._order, len(self._order))
        waiting: dict[int, list[Table]] = {}
        finished: list[Origin] = []
        for place, vertex in enumerate(self._order):
            if not place & 0xFF:
                checkpoint(f"dynamic program: vertex {place:,} of {len(rank):,}")
            tables = waiting.pop(place, [])
            neighbours = self._instance.neighbours[vertex]
            tables += [self._edge(vertex, other) for other in neighbours if rank[other] > place]
            if not tables:
                continue
            table = self._join_all(tables)
            if not table.shapes:
                return None
            if table.scope:
                first = min([rank[other] for other in table.vertex.values()])
                waiting.setdefault(first, []).append(table)
            else:
                finished += table.shapes[()].values()
        return reconstruct(finished, self._instance.taxa)

    def _join_all(self, tables: list[Table]) -> Table:
        """The widest first; then, of the next few, whichever adds the fewest vertices."""
        tables.sort(key=lambda table: len(table.vertex))
        table = tables.pop()
        while tables and table.shapes:
            added = [(other.scope & ~table.scope).bit_count() for other in tables[:-9:-1]]
            table = self._join(table, tables.pop(-1 - added.index(min(added))))
        return table

    def _edge(self, one: int, other: int) -> Table:
        vertex = {self._slot[one]: one, self._slot[other]: other}
        unprocessed = {slot: self._degree(end) - 1 for slot, end in vertex.items()}
        step = self._step(vertex, unprocessed, ())
        shape, taken, hulls, cells = edge_state(self._instance, vertex)
        origin: Origin = (step, shape, cells, ())
        if step.kept == step.scope:
            return Table(step.scope, vertex, unprocessed, {shape: {(taken, hulls): origin}})
        return self._table(iter([(shape, taken, hulls, origin)]), step, vertex, unprocessed)

    def _join(self, one: Table, other: Table) -> Table:
        vertex = one.vertex | other.vertex
        unprocessed = dict(one.unprocessed)
        for slot, count in other.unprocessed.items():
            both = slot in unprocessed
            unprocessed[slot] = count + (
                unprocessed[slot] - self._degree(vertex[slot]) if both else 0
            )
        step = self._step(vertex, unprocessed, (one.scope, other.scope))
        if other.scope & ~one.scope:
            self._instance.ahead.focus(vertex)
        joined = join(self._instance, one, other, step, self._budget)
        table = self._table(joined, step, vertex, unprocessed)
        self._tally.largest_table = max(self._tally.largest_table or 0, table.state_count())
        return table

    def _degree(self, vertex: int) -> int:
        return len(self._instance.neighbours[vertex])

    def _step(
        self, vertex: dict[int, int], unprocessed: dict[int, int], scopes: tuple[int, ...]
    ) -> Step:
        scope = kept = 0
        taxa = []
        for slot, count in unprocessed.items():
            scope |= 1 << slot
            if count:
                kept |= 1 << slot
            elif vertex[slot] < self._instance.taxa:
                taxa.append((slot, vertex[slot]))
        return Step(scope, kept, scopes, tuple(taxa))

    def _table(
        self, joined: Joined, step: Step, vertex: dict[int, int], unprocessed: dict[int, int]
    ) -> Table:
        if step.kept != step.scope:
            unprocessed = {slot: count for slot, count in unprocessed.items() if count}
            vertex = {slot: vertex[slot] for slot in unprocessed}
        shapes = forget(joined, step, self._budget)
        return Table(step.kept, vertex, unprocessed, shapes)
