"""Greedy bounds on treewidth: from below by contraction, from above by elimination."""
from cpython.array cimport array
from libcpp.queue cimport priority_queue
from libcpp.unordered_set cimport unordered_set
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints

from treeaccord.limits import checkpoint

ctypedef pair[long long, int] Entry

cdef enum:
    FILL_DEGREE = 24  # Above this degree, counting a vertex's fill costs more than it is worth.
    WORK_PER_CHECKPOINT = 100_000


cdef class Shrinking:
    """A graph that loses vertices. Lists of neighbours are cleaned only when they are read."""

    cdef vector[vector[int]] around
    cdef vector[int] degree
    cdef vector[char] gone
    cdef unordered_set[long long] edges
    cdef vector[long long] score
    cdef priority_queue[Entry] queue
    cdef long long work, checked

    def __init__(self, int size, array tails, array heads):
        cdef int* tail = ints(tails)
        cdef int* head = ints(heads)
        cdef int i
        self.around.resize(size)
        self.degree.resize(size, 0)
        self.gone.resize(size, 0)
        self.score.resize(size, -1)
        self.edges.reserve(len(tails))
        for i in range(len(tails)):
            self.connect(tail[i], head[i])
            self.poll()

    cdef inline long long key(self, int u, int v) noexcept:
        return <long long>min(u, v) * <long long>self.gone.size() + max(u, v)

    cdef bint connect(self, int u, int v) noexcept:
        self.work += 1
        if u != v and self.edges.insert(self.key(u, v)).second:
            self.around[u].push_back(v)
            self.around[v].push_back(u)
            self.degree[u] += 1
            self.degree[v] += 1
            return True
        return False

    cdef void credit(self, int u, int v) noexcept:
        """The new edge uv is one less to fill for the neighbours that they share."""
        if self.degree[u] > self.degree[v]:
            u, v = v, u
        if self.degree[u] <= FILL_DEGREE:
            self.clean(u)
            for w in self.around[u]:
                if self.degree[w] <= FILL_DEGREE and self.edges.count(self.key(w, v)):
                    self.offer(w, self.score[w] - FILL_DEGREE - 1)

    cdef void clean(self, int v) noexcept:
        cdef int kept = 0, i
        for i in range(<int>self.around[v].size()):
            if not self.gone[self.around[v][i]]:
                self.around[v][kept] = self.around[v][i]
                kept += 1
        self.around[v].resize(kept)

    cdef vector[int] remove(self, int v) noexcept:
        cdef vector[int] near
        self.clean(v)
        near.swap(self.around[v])
        self.gone[v] = True
        for u in near:
            self.degree[u] -= 1
            self.edges.erase(self.key(u, v))
        return near

    cdef long long fill_score(self, int v) noexcept:
        """The edges that its neighbours lack and then its degree, in one number."""
        cdef long long d = self.degree[v], fill = d * (d - 1) // 2
        cdef int i, j
        if d <= FILL_DEGREE:
            self.clean(v)
            self.work += fill
            for i in range(d):
                for j in range(i):
                    fill -= self.edges.count(self.key(self.around[v][i], self.around[v][j]))
        return fill * (FILL_DEGREE + 1) + d

    cdef void offer(self, int v, long long score) noexcept:
        if score != self.score[v]:
            self.score[v] = score
            self.queue.push(Entry(-score, -v))

    cdef int best(self) noexcept:
        cdef Entry top
        while self.queue.size():
            top = self.queue.top()
            self.queue.pop()
            if not self.gone[-top.second] and self.score[-top.second] == -top.first:
                return -top.second
        return -1

    cdef int poll(self) except -1:
        if self.work - self.checked > WORK_PER_CHECKPOINT:
            self.checked = self.work
            checkpoint()
        return 0


def contraction_degeneracy(int size, array tails, array heads, int enough):
    """The highest minimum degree among some minors, which the treewidth cannot be below.

    A vertex of least degree is contracted into its neighbour of least degree, again and again
    (Bodlaender, Koster and Wolle's MMD+), until the bound reaches `enough`.
    """
    cdef Shrinking graph = Shrinking(size, tails, heads)
    cdef vector[int] near
    cdef int bound = 0, v, u, into
    for v in range(size):
        graph.offer(v, graph.degree[v])
    while bound < enough:
        v = graph.best()
        if v < 0:
            break
        near = graph.remove(v)
        bound = max(bound, <int>near.size())
        into = -1
        for u in near:
            if into < 0 or graph.degree[u] < graph.degree[into]:
                into = u
        for u in near:
            graph.connect(into, u)
        for u in near:
            graph.offer(u, graph.degree[u])
        graph.poll()
    return bound


def min_fill(int size, array tails, array heads, int max_width, long long max_work):
    """Eliminate the vertex whose neighbours lack the fewest edges, again and again.

    Returns the order. It is cut short at a vertex of degree above `max_width`, or after
    `max_work` steps.
    """
    cdef Shrinking graph = Shrinking(size, tails, heads)
    cdef vector[int] order, near
    cdef int v, i, j
    for v in range(size):
        graph.offer(v, graph.fill_score(v))
        graph.poll()
    while graph.work <= max_work:
        v = graph.best()
        if v < 0 or graph.degree[v] > max_width:
            break
        order.push_back(v)
        near = graph.remove(v)
        for i in range(<int>near.size()):
            for j in range(i):
                if graph.connect(near[i], near[j]):
                    graph.credit(near[i], near[j])
            graph.poll()
        for v in near:
            graph.offer(v, graph.fill_score(v))
    return copy_ints(order)
