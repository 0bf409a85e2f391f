"""An elimination order that follows a supertree from its leaves up, without knowing one.

Compatible trees have a width of at most k because each branch of a supertree cuts each of them
once. So the eliminated vertices are kept in *clusters*, at first one for each taxon, and those two
are merged next whose union looks most like a clade. A cluster's *boundary* is the vertices beside
it, and its *surplus* is how many more of those it has than one for each tree that it touches.
"""
from cpython.array cimport array
from libc.limits cimport LLONG_MAX
from libcpp.algorithm cimport lower_bound, sort, unique
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints

from treeaccord.limits import checkpoint

cdef enum:
    PARTNERS = 6  # At a large polytomy, a cluster is held against only so many others.
    WORK_PER_CHECKPOINT = 1_000_000
    VERTICES_PER_CHECKPOINT = 4096
    FIELD = 25  # The bits for each of the numbers that break ties in a score.

ctypedef pair[int, int] Ints
ctypedef pair[double, long long] Score
# Its score, how often it was put off and the time, all negated so that the best is on top; and the
# two clusters. The oldest goes first, or one cluster would swallow its neighbours before they form.
ctypedef pair[pair[Score, int], pair[int, Ints]] Candidate


cdef class Clusters:
    """The merging: `run` does it all, or a caller may `choose` and then `merge` or `put_off`."""

    cdef vector[vector[int]] around, boundary, touching
    cdef vector[int] tree_of, inner_left, changed_at, trees, order, ready
    cdef vector[char] gone
    cdef priority_queue[Candidate] queue
    cdef int clock
    cdef double delay
    cdef long long work, polled
    cdef readonly int one, other, times_put_off

    def __init__(self, int size, array tails, array heads, int taxa, double delay=0):
        """The vertices from `taxa` on are the trees' inner nodes, each tree's in one run."""
        cdef int at, tail, head
        self.delay = delay
        self.around.resize(size)
        self.touching.resize(size)
        self.boundary.resize(taxa)
        self.gone.resize(size)
        self.inner_left.resize(size, 0)
        for at in range(size):
            self.tree_of.push_back(at)
        self.changed_at.resize(taxa, 0)
        self.trees = self.changed_at
        for at in range(len(tails)):
            tail, head = ints(tails)[at], ints(heads)[at]
            if head >= taxa:
                self.tree_of[head] = self.tree_of[tail]
                self.inner_left[tail] += 1
                self.inner_left[head] += 1
                self.around[tail].push_back(head)
                self.around[head].push_back(tail)
            elif tail >= taxa:
                self.boundary[head].push_back(tail)
        for head in range(taxa):
            for tail in self.boundary[head]:
                self.touching[tail].push_back(head)

    def run(self, int most, long long max_work):
        """The order, cut short at a boundary of over `most` vertices, or after so much work."""
        cdef int taxon
        for taxon in range(<int>self.boundary.size()):
            if <int>self.boundary[taxon].size() > most:
                return copy_ints(self.order)
            self.order.push_back(taxon)
        self.begin(max_work)
        while self.work <= max_work and self.choose():
            self.unite(self.one, self.other)
            if <int>self.boundary[self.one].size() > most:
                break
            self.advance(self.one)
        return copy_ints(self.order)

    cpdef begin(self, long long max_work=LLONG_MAX):
        cdef int taxon
        for taxon in range(<int>self.boundary.size()):
            self.count_trees(taxon)
        for taxon in range(<int>self.boundary.size()):
            self.offer(taxon, taxon)
            self.poll()
            if self.work > max_work:
                break

    cpdef bint choose(self) except -1:
        """Set `one` and `other` to the next pair; False if there is none."""
        cdef Candidate top
        while self.queue.size():
            self.poll()
            top = self.queue.top()
            self.queue.pop()
            self.one, self.other = top.second.second.first, top.second.second.second
            if max(self.changed_at[self.one], self.changed_at[self.other]) <= -top.second.first:
                self.times_put_off = -top.first.second
                return True
        return False

    def put_off(self):
        """The chosen pair comes again, with its score worse by `delay`."""
        self.push(self.one, self.other, self.times_put_off + 1)

    def merge(self):
        """The chosen pair becomes `one`. Returns the vertices that this eliminates."""
        cdef size_t before = self.order.size()
        self.unite(self.one, self.other)
        self.advance(self.one)
        return [self.order[at] for at in range(before, self.order.size())]

    cdef int poll(self) except -1:
        if self.work - self.polled > WORK_PER_CHECKPOINT:
            self.polled = self.work
            checkpoint()
        return 0

    cdef void push(self, int one, int other, int times_put_off) noexcept:
        cdef pair[Score, int] rank = pair[Score, int](self.score(one, other), -times_put_off)
        rank.first.first -= self.delay * times_put_off
        self.queue.push(Candidate(rank, pair[int, Ints](-self.clock, Ints(one, other))))

    cdef void count_trees(self, int cluster) noexcept:
        cdef int vertex, trees = 0, last = -1
        for vertex in self.boundary[cluster]:
            if self.tree_of[vertex] != last:
                trees += 1
            last = self.tree_of[vertex]
        self.trees[cluster] = trees

    cdef void offer(self, int cluster, int below) noexcept:
        """Queue its pairs with those clusters below a number that it shares a vertex with."""
        cdef int vertex, other, at, count, start
        cdef vector[int] others
        cdef vector[int]* near
        for vertex in self.boundary[cluster]:
            near = &self.touching[vertex]
            count = near.size()
            start = lower_bound(near.begin(), near.end(), cluster) - near.begin()
            for at in range(min(count, PARTNERS + 1)):
                other = near[0][(start + count - min(count, PARTNERS) // 2 + at) % count]
                if other != cluster and other < below:
                    others.push_back(other)
        sort(others.begin(), others.end())
        others.erase(unique(others.begin(), others.end()), others.end())
        for other in others:
            self.push(cluster, other, 0)

    cdef Score score(self, int one, int other) noexcept:
        """How much the union of two clusters looks like a clade: the higher, the more.

        First comes the rise in surplus for each shared vertex and, unless it falls, the surplus
        itself: a cluster that is no clade should not grow. Then whether each has trees that the
        other lacks, which is a risk; how many vertices they share; and how great that risk is.
        """
        cdef int* ours = self.boundary[one].data()
        cdef int* theirs = self.boundary[other].data()
        cdef int m = self.boundary[one].size(), n = self.boundary[other].size()
        cdef int i = 0, j = 0, vertex, united = 0, trees = 0, last = -1
        while i < m or j < n:
            vertex = ours[i] if j == n or (i < m and ours[i] < theirs[j]) else theirs[j]
            if i < m and ours[i] == vertex:
                i += 1
            if j < n and theirs[j] == vertex:
                j += 1
            if self.tree_of[vertex] != last:
                trees += 1
            last = self.tree_of[vertex]
            united += 1
        self.work += m + n
        cdef int shared = m + n - united, surplus = united - trees
        cdef int excess = surplus - max(m - self.trees[one], n - self.trees[other])
        cdef long long risk = trees - max(self.trees[one], self.trees[other])
        cdef long long ties = (min(risk, 1) << 2 * FIELD) - (<long long>shared << FIELD) + risk
        return Score(-excess / <double>shared - (surplus if excess >= 0 else 0), -ties)

    cdef void unite(self, int one, int other) noexcept:
        cdef int vertex
        self.clock += 1
        self.changed_at[one] = self.changed_at[other] = self.clock
        for vertex in self.boundary[other]:
            remove(self.touching[vertex], other)
            self.touch(one, vertex)
        vector[int]().swap(self.boundary[other])

    cdef void touch(self, int cluster, int vertex) noexcept:
        insert(self.touching[vertex], cluster)
        insert(self.boundary[cluster], vertex)

    cdef void advance(self, int cluster) noexcept:
        """Eliminate each vertex that has only this cluster and one more neighbour beside it."""
        cdef int vertex, other
        self.ready = self.boundary[cluster]
        while self.ready.size():
            vertex = self.ready.back()
            self.ready.pop_back()
            if self.gone[vertex] or self.touching[vertex].size() > 1 or self.inner_left[vertex] > 1:
                continue
            self.gone[vertex] = True
            self.order.push_back(vertex)
            remove(self.boundary[cluster], vertex)
            for other in self.around[vertex]:
                if not self.gone[other]:
                    self.inner_left[other] -= 1
                    self.touch(cluster, other)
                    self.ready.push_back(other)
        self.count_trees(cluster)
        self.offer(cluster, self.boundary.size())


cdef inline void insert(vector[int]& items, int item) noexcept:
    cdef size_t at = lower_bound(items.begin(), items.end(), item) - items.begin()
    if at == items.size() or items[at] != item:
        items.insert(items.begin() + at, item)


cdef inline void remove(vector[int]& items, int item) noexcept:
    items.erase(lower_bound(items.begin(), items.end(), item))


def depth_first(int size, array tails, array heads, array order):
    """An equivalent order, which finishes each subtree of the decomposition in turn; and its width.

    `order` has all the vertices.
    """
    cdef vector[int] rank = vector[int](size)
    # For each bag: its parent, and the number of bags in its subtree.
    cdef vector[int] above = vector[int](size, -1), below = vector[int](size, 1)
    cdef vector[vector[int]] later = vector[vector[int]](size)
    cdef vector[int] result = vector[int](size), end = vector[int](size)
    cdef vector[int]* near
    cdef int at, one, other, width = 0, last = size
    for at in range(size):
        rank[ints(order)[at]] = at
    for at in range(len(tails)):
        one, other = rank[ints(tails)[at]], rank[ints(heads)[at]]
        later[min(one, other)].push_back(max(one, other))
    for at in range(size):
        if at % VERTICES_PER_CHECKPOINT == 0:
            checkpoint()
        near = &later[at]
        sort(near.begin(), near.end())
        near.erase(unique(near.begin(), near.end()), near.end())
        width = max(width, <int>near.size())
        if near.size():
            above[at] = one = near.front()
            below[one] += below[at]
            later[one].insert(later[one].end(), near.begin() + 1, near.end())
        vector[int]().swap(near[0])
    for at in range(size - 1, -1, -1):
        if above[at] < 0:
            end[at], last = last - 1, last - below[at]
        else:
            end[at] = end[above[at]] - 1
            end[above[at]] -= below[at]
        result[end[at]] = ints(order)[at]
    return copy_ints(result), width
