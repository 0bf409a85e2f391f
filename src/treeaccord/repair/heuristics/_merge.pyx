"""BUILD that never stops: where it is stuck, it gives up a light set of clusters and goes on.

The set is a cut between two clusters of one tree. The other clusters are taken heaviest first, and
those that would connect the two are the cut. It is the lightest of a few such, not the minimum.
"""
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.rooting._build cimport Build
from treeaccord.trees._ints cimport draw, find

from treeaccord.limits import checkpoint

cdef enum:
    CUTS_TRIED = 4
    # Large clusters are only sampled, or a caterpillar would take quadratic time.
    LEAVES_READ = 300
    LEAVES_PER_CLUSTER = 16


cdef class Merge(Build):
    """One run. Each tree is rooted at a node, and has its old node numbers and weights by those.

    `when_stuck` is called with the component's numbers of clusters and of leaves.
    """

    cdef vector[long long] node_weight
    cdef object when_stuck
    cdef unsigned long long random
    cdef int stamp
    # For one component: its clusters, the sampled leaves of each, and which cluster took a taxon.
    cdef vector[int] current, place, sampled_at, taken_by, part
    cdef vector[vector[int]] leaves_in

    def __init__(self, list trees, list origins, list weights, int taxa, seed, when_stuck):
        self.node_weight = self.by_new_nodes(trees, origins, weights)
        self.when_stuck, self.random = when_stuck, seed
        self.sampled_at.resize(taxa, 0)
        self.taken_by.resize(taxa)
        Build.__init__(self, trees, taxa, strict=False)
        self.when_stuck = None

    cdef int give_way(self) except -1:
        """Expand the clusters of a light cut."""
        cdef int attempt, per_cluster
        cdef long long weight, least = -1
        cdef vector[pair[int, int]] cut, best
        if self.weight == self.clusters:
            return 0  # All are leaves, of one taxon.
        checkpoint()
        self.forget_departed()
        self.current = self.members
        self.when_stuck(self.clusters, self.weight)
        per_cluster = max(LEAVES_PER_CLUSTER, LEAVES_READ // self.clusters)
        while True:
            self.sample(per_cluster)
            for attempt in range(CUTS_TRIED):
                weight = self.find_cut(cut, from_heaviest=attempt == 0)
                if cut.size() and (least < 0 or weight < least):
                    least, best = weight, cut
            if best.size():
                break
            if per_cluster < self.weight:
                per_cluster *= 8
        for link in best:
            while self.owner[link.first] == self.owner[link.second]:
                self.expand(self.owner[link.first])
        return 1

    cdef void sample(self, int per_cluster) noexcept:
        """Pick about so many taxa from each cluster, and list their leaves in all the clusters."""
        cdef int at, c, leaf, twin, step, count = self.current.size()
        self.stamp += 1
        self.place.resize(self.cluster.size())
        self.leaves_in.resize(max(count, <int>self.leaves_in.size()))
        for at in range(count):
            self.place[self.current[at]] = at
            self.leaves_in[at].clear()
        for c in self.current:
            leaf, step = c, 1 + (c - self.cluster[c].low) // per_cluster
            while leaf >= self.cluster[c].low:
                twin = leaf
                while self.sampled_at[self.taxon[leaf]] != self.stamp:
                    self.leaves_in[self.place[self.owner[twin]]].push_back(twin)
                    twin = self.twin[twin]
                    if twin == leaf:
                        self.sampled_at[self.taxon[leaf]] = self.stamp
                leaf -= step

    cdef long long find_cut(self, vector[pair[int, int]]& cut, bint from_heaviest) noexcept:
        """Part one cluster from another of its tree. The cut is empty if nothing joins them.

        Each cluster of the cut is given by two of its leaves, one on either side.
        """
        cdef int count = self.current.size(), at, c, leaf, one = -1, other = -1, part
        cdef pair[int, int] link
        cdef long long weight = 0
        cdef vector[pair[pair[long long, int], int]] order
        self.part.resize(count)
        for at in range(count):
            c, self.part[at] = self.current[at], at
            for leaf in self.leaves_in[at]:
                self.taken_by[self.taxon[leaf]] = -1
            if self.cluster[c].low != c:
                order.push_back(((-self.weight_of(c), draw(&self.random, 1 << 30)), at))
        sort(order.begin(), order.end())
        if from_heaviest:
            one = order[0].second
        while one < 0 or self.count[self.cluster[self.current[one]].tree] < 2:
            one = draw(&self.random, count)
        for at in range(count):
            c = self.current[at]
            if at != one and self.cluster[c].tree == self.cluster[self.current[one]].tree:
                if other < 0 or self.leaves_in[at].size() > self.leaves_in[other].size():
                    other = at
        self.take(one)
        self.take(other)
        cut.clear()
        for entry in order:
            at, link = entry.second, pair[int, int](-1, -1)
            for leaf in self.leaves_in[at]:
                if self.taken_by[self.taxon[leaf]] >= 0:
                    part = find(self.part, self.taken_by[self.taxon[leaf]])
                    if part == find(self.part, one):
                        link.first = leaf
                    elif part == find(self.part, other):
                        link.second = leaf
            if link.first >= 0 and link.second >= 0:
                cut.push_back(link)
                weight -= entry.first.first
            else:
                self.take(at)
        return weight

    cdef inline long long weight_of(self, int c) noexcept:
        return self.node_weight[self.cluster[c].node]

    cdef void take(self, int at) noexcept:
        cdef int leaf, taxon, part
        for leaf in self.leaves_in[at]:
            taxon = self.taxon[leaf]
            if self.taken_by[taxon] < 0:
                self.taken_by[taxon] = at
            else:
                part = find(self.part, self.taken_by[taxon])
                self.part[find(self.part, at)] = part
