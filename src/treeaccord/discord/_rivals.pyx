"""The kernels that find the splits which most often contradict each branch. See `rivals.py`.

A set of taxa is a set of ranks: places among the reference's leaves, from left to right.
"""
from cpython.array cimport array
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from treeaccord.limits import checkpoint

from treeaccord.trees._ints cimport ints
from treeaccord.trees._masks cimport Mask, lowest

cdef enum:
    KEPT = 3


cdef struct Candidate:
    int count, size, tree, node


cdef inline bint precedes(const Candidate& one, const Candidate& other) noexcept:
    """The more frequent first, and of those the one that is shorter to name."""
    if one.count != other.count:
        return one.count > other.count
    return one.size < other.size if one.size != other.size else one.node < other.node


cdef inline void keep(Candidate* best, Candidate new) noexcept:
    cdef int at
    for at in range(KEPT):
        if precedes(new, best[at]):
            best[at], new = new, best[at]


cdef inline Mask mixed(Mask value) noexcept:
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9ULL
    value = (value ^ value >> 27) * 0x94D049BB133111EBULL
    return value ^ value >> 31


cdef class Census:
    """Counts the trees' splits by their hashes, and keeps the commonest that cross each branch."""

    cdef array whole_parents
    cdef vector[int] end, first_rank
    cdef vector[Mask] prefix  # A set of ranks hashes to the sum of their random numbers.
    cdef vector[int] start, stop  # For the tree in hand: the ranks that each leaf stands for.
    cdef vector[pair[Mask, int]] hashes
    cdef vector[vector[Candidate]] splits  # For each tree. A count is 0 but in its first tree.
    cdef vector[Candidate] best

    def __init__(self, array parents, array taxa, array ends):
        cdef int v
        self.whole_parents = parents
        self.first_rank.push_back(0)
        self.prefix.push_back(0)
        for v in range(len(parents)):
            self.end.push_back(ints(ends)[v])
            self.first_rank.push_back(self.first_rank.back() + (ints(taxa)[v] >= 0))
            if ints(taxa)[v] >= 0:
                self.prefix.push_back(self.prefix.back() + mixed(0x9E3779B97F4A7C15ULL * (v + 1)))
        self.best.resize(KEPT * len(parents), Candidate(0, 0, 0, 0))

    cdef int share_out(self, array parents, array origins) except -1:
        """Each taxon that a tree lacks goes with a leaf beside it, the nearer in the reference."""
        cdef int n = len(parents), v, p, last = 0
        cdef int* parent = ints(parents)
        cdef int* origin = ints(origins)
        cdef vector[int] child = vector[int](n, 0)
        self.start.assign(n, 0)
        self.stop.assign(n, self.first_rank.back())
        for v in range(1, n):
            p = parent[v]
            if v == p + 1:
                child[p] = origin[p] + 1
                self.start[v] = self.start[p]
                continue
            while self.end[child[p]] <= origin[v]:
                child[p] = self.end[child[p]]
            self.start[v] = self.stop[v - 1] = self.first_rank[child[p]]
        return 0

    def add(self, array tree_parents, array links, array nodes, array parents, array origins):
        """The next tree, with those of its branches that cross the reference."""
        cdef int n = len(tree_parents), total = self.first_rank.back(), v, at
        cdef int* parent = ints(tree_parents)
        cdef int* link = ints(links)
        cdef vector[Mask] hashed = vector[Mask](n, 0)
        cdef vector[int] size = vector[int](n, 0)
        self.splits.resize(self.splits.size() + 1)
        if not len(nodes):
            return
        self.share_out(parents, origins)
        for v in range(n - 1, 0, -1):
            if link[v] >= 0:
                hashed[v] = self.prefix[self.stop[link[v]]] - self.prefix[self.start[link[v]]]
                size[v] = self.stop[link[v]] - self.start[link[v]]
            hashed[parent[v]] += hashed[v]
            size[parent[v]] += size[v]
        for at in range(len(nodes)):
            v = ints(nodes)[at]
            self.hashes.push_back(
                pair[Mask, int](min(hashed[v], hashed[0] - hashed[v]), self.hashes.size())
            )
            self.splits.back().push_back(
                Candidate(0, min(size[v], total - size[v]), self.splits.size() - 1, v)
            )

    def count(self):
        """Once all the trees are added."""
        cdef size_t first = 0, at, tree, place = 0
        cdef vector[int] counts = vector[int](self.hashes.size(), 0)
        sort(self.hashes.begin(), self.hashes.end())
        while first < self.hashes.size():
            at = first
            while at < self.hashes.size() and self.hashes[at].first == self.hashes[first].first:
                at += 1
            counts[self.hashes[first].second] = at - first
            first = at
        for tree in range(self.splits.size()):
            for at in range(self.splits[tree].size()):
                self.splits[tree][at].count = counts[place]
                place += 1
        self.hashes.clear()

    def has_unanswered(self, array nodes, array parents, array origins):
        """Do these branches' paths have a branch for which no split is kept?"""
        cdef int* origin = ints(origins)
        cdef int* whole_parent = ints(self.whole_parents)
        cdef int at, v, w
        for at in range(len(nodes)):
            v = ints(nodes)[at]
            w = origin[v]
            while w != origin[ints(parents)[v]]:
                if not self.best[KEPT * w].count:
                    return True
                w = whole_parent[w]
        return False

    def offer(
        self, int tree, bint rare, array tree_parents, array links, array parents, array origins
    ):
        """Those of a tree's splits that no earlier tree has but a later one does; or the others."""
        cdef int n = len(parents), v, w, at, first = 0
        cdef int* parent = ints(parents)
        cdef int* origin = ints(origins)
        cdef int* whole_parent = ints(self.whole_parents)
        cdef vector[Candidate] own, best
        cdef vector[Mask] crossing
        cdef Candidate split
        for split in self.splits[tree]:
            if (split.count > 1) != rare:
                split.count = max(1, split.count)
                own.push_back(split)
        if not own.size():
            return
        sort(own.begin(), own.end(), precedes)
        best.resize(KEPT * n, Candidate(0, 0, 0, 0))
        while first < <int>own.size():
            checkpoint()
            crossing = crossings(
                &own[first], min(64, <int>own.size() - first), tree_parents, links, parents
            )
            for v in range(1, n):
                while crossing[v] and not best[KEPT * v + KEPT - 1].count:
                    keep(&best[KEPT * v], own[first + lowest(crossing[v])])
                    crossing[v] &= crossing[v] - 1
            first += 64
        for v in range(1, n):
            w = origin[v]
            while best[KEPT * v].count and w != origin[parent[v]]:
                for at in range(KEPT):
                    keep(&self.best[KEPT * w], best[KEPT * v + at])
                w = whole_parent[w]

    def kept(self, int node):
        """For one branch: each split's count, tree and node, the commonest first."""
        return [
            (self.best[at].count, self.best[at].tree, self.best[at].node)
            for at in range(KEPT * node, KEPT * node + KEPT)
            if self.best[at].count
        ]

    def cuts(self, list spans, array links, array parents, array origins):
        """For ranges of a tree's nodes: the ranks at which their leaves' sets begin or end."""
        cdef int* link = ints(links)
        cdef vector[int] bounds, cuts
        cdef int v, low, high, rank
        self.share_out(parents, origins)
        found = []
        for low, high in spans:
            bounds.clear()
            cuts.clear()
            for v in range(low, high):
                if link[v] >= 0:
                    bounds.push_back(self.start[link[v]])
                    bounds.push_back(self.stop[link[v]])
            sort(bounds.begin(), bounds.end())
            for rank in bounds:
                if cuts.size() and cuts.back() == rank:
                    cuts.pop_back()
                elif 0 < rank < self.first_rank.back():
                    cuts.push_back(rank)
            found.append(tuple(cuts))
        return found


cdef vector[Mask] crossings(
    Candidate* splits, int count, array tree_parents, array links, array parents
) except *:
    """For each branch of the reference, a bit for each of up to 64 splits that crosses it."""
    cdef int m = len(tree_parents), n = len(parents), v, p, side
    cdef int* parent = ints(parents)
    cdef int* tree_parent = ints(tree_parents)
    cdef int* link = ints(links)
    cdef vector[Mask] inside = vector[Mask](m, 0), crossing = vector[Mask](n, ~0ULL)
    cdef vector[Mask] below, twice, above
    for v in range(count):
        inside[splits[v].node] |= 1ULL << v
    for v in range(1, m):
        inside[v] |= inside[tree_parent[v]]
    # Each side of the split must have a leaf below the branch and one above it.
    for side in range(2):
        below.assign(n, 0)
        twice.assign(n, 0)
        above.assign(n, 0)
        for v in range(1, m):
            if link[v] >= 0:
                below[link[v]] = inside[v] ^ (0ULL - side)
        for v in range(n - 1, 0, -1):
            twice[parent[v]] |= below[parent[v]] & below[v]
            below[parent[v]] |= below[v]
        for v in range(1, n):
            p = parent[v]
            above[v] = above[p] | twice[p] | below[p] & ~below[v]
            crossing[v] &= above[v] & below[v]
    return crossing
