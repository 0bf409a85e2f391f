"""BUILD that keeps clusters in order of priority, and gives up the last ones where it is stuck.

There the clusters are taken in turn, and each joins its taxa unless that would leave only one part.
So a cluster is never lost to one of lower priority.
"""
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.rooting._build cimport Build
from treeaccord.trees._ints cimport find

from treeaccord.limits import checkpoint

ctypedef pair[long long, int] Entry  # The negative of a turn, and its cluster.


cdef class InTurn(Build):
    """One run. Each tree is rooted at a node, and has its old node numbers and turns by those.

    The branches of turn 0 must fit together as they are rooted. If they do not, it stays stuck.
    """

    cdef vector[long long] turn
    cdef readonly vector[int] hopeless  # Turns that do not fit even with turn 0 alone.
    cdef readonly long long leaves_read
    # For one component: its taxa in parts, and how many there are.
    cdef vector[int] leader, seen_at
    cdef int parts, stamp
    cdef priority_queue[Entry] queue

    def __init__(self, list trees, list origins, list turns, int taxa):
        self.turn = self.by_new_nodes(trees, origins, turns)
        self.leader.resize(taxa)
        self.seen_at.resize(taxa, 0)
        Build.__init__(self, trees, taxa, strict=False)

    cdef int give_way(self) except -1:
        """Expand each cluster that would join the last two parts. Its children then get turns."""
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
            self.expand(c)
            self.queue_up(c)
            for at in range(before, <int>self.members.size()):
                self.queue_up(self.members[at])
        return 1

    cdef void expand_the_hopeless(self) noexcept:
        """Give up the clusters that would join all the parts by themselves."""
        cdef int c, at = 0
        while at < <int>self.members.size():
            c = self.members[at]
            if self.turn_of(c) and self.parts_among(self.cluster[c].low, c) == self.parts:
                self.hopeless.push_back(self.turn_of(c))
                self.expand(c)
            else:
                at += 1

    cdef inline long long turn_of(self, int c) noexcept:
        return self.turn[self.cluster[c].node] if self.cluster[c].low != c else 0

    cdef inline void queue_up(self, int c) noexcept:
        if self.turn_of(c):
            self.queue.push(Entry(-self.turn_of(c), c))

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
        """Join the taxa of each largest clade of turn 0 in a cluster."""
        cdef int node = self.cluster[c].node, leaf = self.cluster[c].low
        while leaf <= c:
            if self.turn[node] and self.leaves_below[node] > 1:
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
