"""BUILD that keeps clusters in order of priority, and gives up the last ones where it is stuck.

There the clusters are taken in turn, and each joins its taxa unless that would leave only one part.
So a cluster is never lost to one of lower priority.
"""
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.rooting._build cimport Build
from treeaccord.trees._ints cimport find

from treeaccord.limits import checkpoint

ctypedef pair[int, int] Leaves  # The first and the last.
ctypedef pair[long long, Leaves] Candidate


cdef class InTurn(Build):
    """One run. Each tree is rooted at a node, and has its old node numbers and turns by those.

    The branches of turn 0 must fit together as they are rooted. If they do not, it stays stuck.
    """

    cdef vector[long long] turn
    cdef readonly long long leaves_read
    # For one component: its taxa in parts, and how many there are.
    cdef vector[int] leader, seen_at
    cdef int parts, stamp

    def __init__(self, list trees, list origins, list turns, int taxa):
        self.turn = self.by_new_nodes(trees, origins, turns)
        self.leader.resize(taxa)
        self.seen_at.resize(taxa, 0)
        Build.__init__(self, trees, taxa, strict=False)

    cdef int give_way(self) except -1:
        """Expand each cluster that would join the last two parts."""
        cdef vector[Candidate] candidates
        cdef Candidate candidate
        cdef Leaves leaves
        cdef int c
        if self.weight == self.clusters:
            return 0  # All are leaves, of one taxon.
        checkpoint()
        self.forget_departed()
        self.begin_parts()
        for c in self.members:
            self.join_what_is_sure(c, candidates)
        if self.parts == 1:
            return 0
        sort(candidates.begin(), candidates.end())
        for candidate in candidates:
            leaves = candidate.second
            if self.parts_among(leaves) < self.parts:
                self.join(leaves)
                continue
            while self.owner[leaves.first] == self.owner[leaves.second]:
                self.expand(self.owner[leaves.first])
        return 1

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

    cdef void join_what_is_sure(self, int c, vector[Candidate]& candidates) noexcept:
        """Join the largest clades of turn 0 in a cluster, and list the clades above those."""
        cdef int node = self.cluster[c].node, leaf = self.cluster[c].low
        cdef Leaves leaves
        while leaf <= c:
            leaves = Leaves(leaf, leaf + self.leaves_below[node] - 1)
            if self.turn[node] and self.leaves_below[node] > 1:
                candidates.push_back(Candidate(self.turn[node], leaves))
                node += 1
            else:
                self.join(leaves)
                leaf += self.leaves_below[node]
                node += self.nodes_below[node]

    cdef int parts_among(self, Leaves leaves) noexcept:
        cdef int leaf, part, count = 0
        self.stamp += 1
        for leaf in range(leaves.first, leaves.second + 1):
            part = find(self.leader, self.taxon[leaf])
            if self.seen_at[part] != self.stamp:
                self.seen_at[part] = self.stamp
                count += 1
        self.leaves_read += leaves.second - leaves.first
        return count

    cdef void join(self, Leaves leaves) noexcept:
        cdef int leaf, part, first = find(self.leader, self.taxon[leaves.first])
        for leaf in range(leaves.first + 1, leaves.second + 1):
            part = find(self.leader, self.taxon[leaf])
            if part != first:
                self.leader[part] = first
                self.parts -= 1
        self.leaves_read += 1 + leaves.second - leaves.first
