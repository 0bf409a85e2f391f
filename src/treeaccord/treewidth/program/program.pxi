# The tables R(t), bottom up: each edge starts as a table, and tables are joined until none is left
# that shares a vertex with another. Each join forgets the vertices that it completes.
cimport cython
from cpython.array cimport array
from cython.operator cimport dereference
from libcpp.algorithm cimport binary_search, fill, lower_bound, reverse, sort, unique
from libcpp.deque cimport deque
from libcpp.map cimport map
from libcpp.utility cimport move, pair
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints
from treeaccord.trees._masks cimport lowest
from treeaccord.treewidth.graph._arms cimport ARMS, Arms

from operator import attrgetter

from treeaccord.errors import LimitError
from treeaccord.limits import checkpoint
from treeaccord.treewidth.program.tables import Outgrown

include "memory/mask.pxi"
include "memory/recycling.pxi"
include "states/state.pxi"
include "memory/history.pxi"
include "memory/budget.pxi"
include "states/shapes.pxi"
include "states/hulls.pxi"
include "steps/lookahead.pxi"
include "steps/forget.pxi"
include "steps/introduce.pxi"
include "steps/join.pxi"
include "steps/reconstruct.pxi"

cdef enum:
    VERTICES_PER_STATUS = 1024
    RIVAL_TABLES = 8  # Comparing all that wait at a large polytomy would take quadratic time.

cdef object SCOPE_SIZE = attrgetter("scope_size")


@cython.final
cdef class Program:
    """One run of the dynamic program. `Steps` in tables.py says what its methods do."""

    cdef Arms arms
    cdef History history
    cdef Budget budget
    cdef Lookahead ahead
    cdef Forgetting forgetting
    cdef Joining joining
    cdef readonly int largest_table, width

    def __init__(self, Arms arms, bint look_ahead, long long most_work):
        cdef Introducing introducing = Introducing()
        self.arms, self.ahead = arms, Lookahead(arms, look_ahead)
        self.history, self.budget = History(), Budget()
        self.forgetting, self.joining = Forgetting(), Joining()
        self.budget.most_work = most_work
        self.budget.history = self.forgetting.history = self.history
        introducing.budget = self.forgetting.budget = self.joining.budget = self.budget
        introducing.ahead, introducing.binary = self.ahead, arms.binary
        self.joining.introducing, self.joining.forgetting = introducing, self.forgetting

    @property
    def work(self):
        return self.budget.work

    @property
    def most_work(self):
        return self.budget.most_work

    cdef Table begin_step(self, long long most_states):
        cdef Table table = Table.__new__(Table)
        table.history, self.budget.states = self.history, most_states
        self.history.steps.resize(self.history.steps.size() + 1)
        self.history.bytes += sizeof(Step) + STEP_BYTES
        return table

    cpdef Table edge(self, int one, int other):
        cdef Table table = self.begin_step(1)
        for end in (one, other):
            table.slots.add(table.vertex.size())
            table.vertex.push_back(end)
            table.unprocessed.push_back(self.arms.degree(end) - 1)
        self.forgetting.begin(table, self.arms)
        introduce_edge(self.arms, one, other, self.forgetting)
        return table

    cpdef Table join(self, Table one, Table other, long long most_states):
        cdef Table table = self.begin_step(most_states)
        cdef Step* step = &self.history.steps.back()
        unite_scopes(one, other, self.arms, table, step)
        self.width = max(self.width, <int>table.vertex.size() - 1)
        if table.slots != one.slots:
            self.ahead.focus(table.slots, table.vertex)
        self.forgetting.begin(table, self.arms)
        self.joining.join(one, other, step, table.vertex.size())
        self.largest_table = max(self.largest_table, table.size)
        return table

    def follow(self, array order, long long most_states):
        """Eliminate each vertex in turn: join the tables that wait for it and its other edges."""
        cdef vector[int] rank = vector[int](len(order))
        cdef int place, vertex, at, first
        cdef Table table
        cdef Mask rest
        cdef list tables, finished = [], waiting = [None] * len(order)
        for place in range(len(order)):
            rank[ints(order)[place]] = place
        for place in range(len(order)):
            if place % VERTICES_PER_STATUS == 0:
                checkpoint(f"dynamic program: vertex {place:,} of {len(order):,}")
            vertex = ints(order)[place]
            tables, waiting[place] = waiting[place] or [], None
            for at in range(self.arms.first_edge[vertex], self.arms.first_edge[vertex + 1]):
                if rank[self.arms.neighbour[at]] > place:
                    tables.append(self.edge(vertex, self.arms.neighbour[at]))
            if not tables:
                continue
            table = self.join_all(tables, most_states)
            if not table.size:
                return [table]
            # It waits for the first of its vertices to be eliminated.
            rest, first = table.slots, len(order)
            while rest:
                first = min(first, rank[table.vertex[rest.pop()]])
            if first == len(order):
                finished.append(table)
            elif waiting[first] is None:
                waiting[first] = [table]
            else:
                waiting[first].append(table)
        return finished

    cdef Table join_all(self, list tables, long long most_states):
        """Join the widest with whichever of the next few adds the fewest vertices, and so on."""
        cdef Table table
        cdef int at, best, fewest, added
        if len(tables) > 1:
            tables.sort(key=SCOPE_SIZE)
        table = tables.pop()
        while tables and table.size:
            best, fewest = len(tables) - 1, SLOTS
            if len(tables) > 1:
                for at in range(best, max(-1, best - RIVAL_TABLES), -1):
                    added = new_vertices(table, tables[at])
                    if added < fewest:
                        best, fewest = at, added
            table = self.join(table, tables.pop(best), most_states)
        return table

    def supertree(self, list finished):
        cdef vector[int] origins
        cdef Table table
        for table in finished:
            origins.push_back(table.groups[0].states[0].origin)
        return Rebuilding().parents(self.history, origins, self.arms.taxa)


cdef int new_vertices(Table table, Table other) noexcept:
    cdef Mask rest = other.slots
    cdef int count = 0
    while rest:
        if table.slot_of(other.vertex[rest.pop()]) < 0:
            count += 1
    return count
