"""BUILD that keeps clusters in order of priority, and gives up the last ones where it is stuck.

There the clusters are taken in turn, and each joins its taxa unless that would leave only one part.
So a cluster is never lost to one of lower priority.
"""
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.rooting._build cimport Build
from treeaccord.trees._ints cimport draw, find

from treeaccord.limits import checkpoint

cdef enum:
    SURE = -1
    LOTS = 1 << 30

ctypedef pair[long long, int] Turn  # A priority, and a lot that breaks ties.
ctypedef pair[Turn, int] Entry  # A turn, and its cluster.


cdef class InTurn(Build):
    """One run. Each tree is rooted at a node, and has its old node numbers and priorities by those.

    Branches with a priority of -1 are *sure*. If they do not fit as they are rooted, it stays
    stuck. `when_lost` is called with this object and each cluster, just before that is given up.
    """

    cdef vector[long long] priority
    cdef object when_lost
    cdef unsigned long long random
    cdef readonly int lost
    cdef readonly vector[long long] hopeless  # The priorities of some that the sure ones rule out.
    cdef readonly long long leaves_read
    # For one component: its taxa in parts, and how many there are.
    cdef vector[int] leader, seen_at
    cdef int parts, stamp
    cdef priority_queue[Entry] queue

    def __init__(self, list trees, list origins, list priorities, int taxa, seed, when_lost):
        self.priority = self.by_new_nodes(trees, origins, priorities)
        self.leader.resize(taxa)
        self.seen_at.resize(taxa, 0)
        self.when_lost, self.random = when_lost, seed
        Build.__init__(self, trees, taxa, strict=False)
        self.when_lost = None

    cdef int give_way(self) except -1:
        """Give up each cluster that would join the last two parts. Its children then get turns."""
        cdef int c, at, before
        if self.weight == self.clusters:
            return 0  # All are leaves, of one taxon.
        checkpoint()
        self.forget_departed()
        self.begin_parts()
        for c in self.members:
            self.join_what_is_sure(c)
        if self.parts == 1:
            return 0
        self.expand_the_hopeless()
        for c in self.members:
            self.queue_up(c)
        while self.queue.size():
            c = self.queue.top().second
            self.queue.pop()
            if self.parts_among(self.cluster[c].low, c) < self.parts:
                self.join(self.cluster[c].low, c)
                continue
            before = self.members.size()
            self.give_up(c)
            self.queue_up(c)
            for at in range(before, <int>self.members.size()):
                self.queue_up(self.members[at])
        return 1

    cdef int expand_the_hopeless(self) except -1:
        """Give up the clusters that would join all the parts by themselves."""
        cdef int c, at = 0
        cdef long long priority
        while at < <int>self.members.size():
            c = self.members[at]
            priority = self.priority_of(c)
            if priority != SURE and self.parts_among(self.cluster[c].low, c) == self.parts:
                self.hopeless.push_back(priority)
                self.give_up(c)
            else:
                at += 1
        return 0

    cdef int give_up(self, int c) except -1:
        if self.when_lost is not None:
            self.when_lost(self, c)
        self.lost += 1
        self.expand(c)
        return 0

    cdef inline long long priority_of(self, int c) noexcept:
        return self.priority[self.cluster[c].node] if self.cluster[c].low != c else SURE

    cdef inline void queue_up(self, int c) noexcept:
        if self.priority_of(c) != SURE:
            self.queue.push(Entry(Turn(self.priority_of(c), draw(&self.random, LOTS)), c))

    cdef void begin_parts(self) noexcept:
        """Make each taxon of the component a part of its own."""
        cdef int c, leaf, taxon
        self.stamp += 1
        self.parts = 0
        for c in self.members:
            for leaf in range(self.cluster[c].low, c + 1):
                taxon = self.taxon[leaf]
                if self.seen_at[taxon] != self.stamp:
                    self.seen_at[taxon], self.leader[taxon] = self.stamp, taxon
                    self.parts += 1

    cdef void join_what_is_sure(self, int c) noexcept:
        """Join the taxa of each largest sure clade in a cluster."""
        cdef int node = self.cluster[c].node, leaf = self.cluster[c].low
        while leaf <= c:
            if self.priority[node] != SURE and self.leaves_below[node] > 1:
                node += 1
            else:
                self.join(leaf, leaf + self.leaves_below[node] - 1)
                leaf += self.leaves_below[node]
                node += self.nodes_below[node]

    cdef int parts_among(self, int first, int last) noexcept:
        cdef int leaf, part, count = 0
        self.stamp += 1
        for leaf in range(first, last + 1):
            part = find(self.leader, self.taxon[leaf])
            if self.seen_at[part] != self.stamp:
                self.seen_at[part] = self.stamp
                count += 1
        self.leaves_read += 1 + last - first
        return count

    cdef void join(self, int first, int last) noexcept:
        cdef int leaf, part, joined = find(self.leader, self.taxon[first])
        for leaf in range(first + 1, last + 1):
            part = find(self.leader, self.taxon[leaf])
            if part != joined:
                self.leader[part] = joined
                self.parts -= 1
        self.leaves_read += 1 + last - first
