"""Shrinks a component on which BUILD is stuck to a few leaves that are stuck by themselves.

A set of leaves is *stuck* if its clusters connect all its taxa and each of its trees has two or
more clusters in it. Those clusters then cannot all be clusters of one rooted tree. The fewer they
are, the more rootings the clause against them rules out.
"""
from cpython.array cimport array
from libc.limits cimport INT_MAX, LLONG_MAX
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

from treeaccord.rooting._build cimport Build
from treeaccord.trees._ints cimport draw, find, ints

from treeaccord.limits import checkpoint


cdef enum:
    MANY_LEAVES = 200  # Above this, whole taxa are deleted first.
    FEW_KEYS = 32  # Up to this, chunks save nothing.
    LEAVES_FOR_A_CHECKPOINT = 1000


cdef enum Unit:
    BY_TREE, BY_TAXON, BY_LEAF


cdef struct Step:
    int search, came_from, came_to


cdef class Witnesses:
    """Draws witnesses from the stuck components of one run of BUILD."""

    cdef Build build
    cdef unsigned long long random
    cdef int stamp
    cdef readonly long long leaves_read
    cdef public long long most_leaves  # Once it has read so many, it finds no more witnesses.
    cdef vector[int] leader, taxon_stamp, touches
    cdef vector[Step] step
    cdef vector[char] fan

    def __init__(self, Build build, int taxa, unsigned long long seed):
        self.build, self.random, self.most_leaves = build, seed, LLONG_MAX
        self.leader.resize(taxa)
        self.taxon_stamp.resize(taxa, 0)
        self.step.resize(build.cluster.size())
        self.touches.resize(build.count.size(), 0)
        self.fan.resize(build.count.size())

    def pick(self, array component, int attempts):
        """The best of some random witnesses: its taxa, and the nodes that it relies on.

        Each is (tree, node, False) if it must be a cluster, or (tree, node, True) if it must be one
        of the children of a polytomy.
        """
        cdef int* clusters = ints(component)
        cdef int n = len(component), i, leaf
        cdef vector[int] leaves, grown, inner
        for i in range(n):
            if self.build.cluster[clusters[i]].low != clusters[i]:
                inner.push_back(clusters[i])
        for _ in range(attempts if inner.size() else 0):
            grown = self.grow(inner[draw(&self.random, inner.size())], leaves.size())
            if grown.size():
                leaves.swap(grown)
        cdef bint is_grown = leaves.size() > 0
        if not is_grown and self.leaves_read > self.most_leaves:
            return [], []
        if not is_grown:
            # Only the closure holds the component together.
            for i in range(n):
                for leaf in range(self.build.cluster[clusters[i]].low, clusters[i] + 1):
                    leaves.push_back(leaf)
        sort(leaves.begin(), leaves.end())
        leaves.erase(unique(leaves.begin(), leaves.end()), leaves.end())
        if not self.narrow(leaves):
            raise AssertionError("the component is not stuck")
        if leaves.size() > MANY_LEAVES:
            self.thin(leaves, BY_TAXON)
        self.thin(leaves, BY_TREE)
        if not is_grown:
            self.thin(leaves, BY_LEAF)
        self.narrow(leaves)
        return self.describe(leaves)

    cdef vector[int] grow(self, int start, size_t to_beat) noexcept:
        """Add shortest connections until no tree has just one cluster.

        Empty if that fails, or takes `to_beat` leaves or more.
        """
        cdef vector[int] touched, leaves
        cdef int lonely = 1, c, tree
        touched.push_back(start)
        self.touches[self.build.cluster[start].tree] = 1
        while lonely:
            c = self.nearest_sibling(touched)
            if c < 0 or 0 < to_beat <= leaves.size() + 2:
                leaves.clear()
                break
            while self.step[c].came_from >= 0:
                touched.push_back(c)
                tree = self.build.cluster[c].tree
                self.touches[tree] += 1
                if self.touches[tree] == 1:
                    lonely += 1
                elif self.touches[tree] == 2:
                    lonely -= 1
                leaves.push_back(self.step[c].came_from)
                leaves.push_back(self.step[c].came_to)
                c = self.build.owner[self.step[c].came_from]
        for c in touched:
            self.touches[self.build.cluster[c].tree] = 0
        return leaves

    cdef int nearest_sibling(self, vector[int] queue) noexcept:
        """Search breadth first for a second cluster of a tree that has just one."""
        cdef int at = 0, c, d, i, low, size, shift, leaf, twin
        self.stamp += 1
        for c in queue:
            self.step[c] = Step(self.stamp, -1, -1)
        while at < <int>queue.size() and self.leaves_read <= self.most_leaves:
            c = queue[at]
            at += 1
            low = self.build.cluster[c].low
            size = c - low + 1
            self.leaves_read += size
            # A random link lies halfway along on average, so a far-off root moves in few rounds.
            shift = draw(&self.random, size)
            for i in range(size):
                leaf = low + (i + shift if i + shift < size else i + shift - size)
                if self.taxon_stamp[self.build.taxon[leaf]] == self.stamp:
                    continue
                self.taxon_stamp[self.build.taxon[leaf]] = self.stamp
                twin = self.build.twin[leaf]
                while twin != leaf:
                    d = self.build.owner[twin]
                    if self.step[d].search != self.stamp:
                        self.step[d] = Step(self.stamp, leaf, twin)
                        if self.touches[self.build.cluster[d].tree] == 1:
                            return d
                        queue.push_back(d)
                    twin = self.build.twin[twin]
        return -1

    cdef inline int tree_of(self, int leaf) noexcept:
        return self.build.cluster[self.build.owner[leaf]].tree

    cdef inline int part_of(self, int leaf) noexcept:
        return find(self.leader, self.build.taxon[leaf])

    cdef inline bint join(self, int leaf, int other) noexcept:
        cdef int one = self.part_of(leaf), two = self.part_of(other)
        self.leader[one] = two
        return one != two

    cdef int mark_shared(self, vector[int]& leaves, int first) noexcept:
        """Stamp the parts with two clusters of the tree at `first`; return where the tree ends."""
        cdef int end = first, tree = self.tree_of(leaves[first]), part, mark
        self.stamp += 2
        while end < <int>leaves.size() and self.tree_of(leaves[end]) == tree:
            if end == first or self.build.owner[leaves[end]] != self.build.owner[leaves[end - 1]]:
                part = self.part_of(leaves[end])
                # The stamp less one marks a part that has had one cluster so far.
                mark = self.stamp - 1 if self.taxon_stamp[part] < self.stamp - 1 else self.stamp
                self.taxon_stamp[part] = mark
            end += 1
        return end

    cdef void connect(self, vector[int]& leaves) noexcept:
        """Part the taxa by the clusters that these leaves are in, and for agreement the closure."""
        cdef int i, first, end, n = leaves.size()
        cdef bint changed = self.build.strict, shared
        for i in leaves:
            self.leader[self.build.taxon[i]] = self.build.taxon[i]
            self.fan[self.tree_of(i)] = False
        for i in range(1, n):
            if self.build.owner[leaves[i]] == self.build.owner[leaves[i - 1]]:
                self.join(leaves[i], leaves[i - 1])
        while changed:
            changed, end = False, 0
            while end < n:
                first, shared = end, False
                end = self.mark_shared(leaves, first)
                for i in range(first, end):
                    shared |= self.taxon_stamp[self.part_of(leaves[i])] == self.stamp
                for i in range(first + 1, end if shared else 0):
                    if self.join(leaves[i], leaves[first]):
                        changed = self.fan[self.tree_of(leaves[i])] = True

    cdef bint narrow(self, vector[int]& leaves) noexcept:
        """Cut sorted leaves down to a stuck subset, or to nothing if they have none."""
        cdef int i, first, end, kept, part
        while leaves.size():
            self.connect(leaves)
            kept = end = 0
            while end < <int>leaves.size():
                first = end
                end = self.mark_shared(leaves, first)
                for i in range(first, end):
                    if self.taxon_stamp[self.part_of(leaves[i])] == self.stamp:
                        leaves[kept] = leaves[i]
                        kept += 1
            if kept == end:
                part, kept = self.part_of(leaves[0]), 0
                for i in range(end):
                    if self.part_of(leaves[i]) == part:
                        leaves[kept] = leaves[i]
                        kept += 1
                leaves.resize(kept)
                return True
            leaves.resize(kept)
        return False

    cdef inline int key(self, int leaf, Unit unit) noexcept:
        if unit == BY_TREE:
            return self.tree_of(leaf)
        return self.build.taxon[leaf] if unit == BY_TAXON else leaf

    cdef int thin(self, vector[int]& leaves, Unit unit) except -1:
        """Delete trees, taxa or leaves in halving chunks, for as long as the rest is stuck."""
        cdef vector[int] keys, rest
        cdef int leaf, chunk = INT_MAX, i, low, high
        while chunk > 1:
            keys.clear()
            for leaf in leaves:
                keys.push_back(self.key(leaf, unit))
            sort(keys.begin(), keys.end())
            keys.erase(unique(keys.begin(), keys.end()), keys.end())
            chunk = min(chunk, <int>keys.size()) // 2 if keys.size() > FEW_KEYS else 1
            for i in range((<int>keys.size() + chunk - 1) // chunk):
                low, high = keys[i * chunk], keys[min(<int>keys.size(), (i + 1) * chunk) - 1]
                rest.clear()
                for leaf in leaves:
                    if not low <= self.key(leaf, unit) <= high:
                        rest.push_back(leaf)
                if rest.size() < leaves.size() and self.narrow(rest):
                    leaves.swap(rest)
                if leaves.size() > LEAVES_FOR_A_CHECKPOINT:
                    checkpoint()
        return 0

    cdef int lowest_over(self, int c, int first, int last) noexcept:
        """The deepest node of a cluster that has both leaves below it."""
        cdef int node = self.build.cluster[c].node, low = self.build.cluster[c].low, child
        while True:
            child = node + 1
            while low + self.build.leaves_below[child] <= first:
                low += self.build.leaves_below[child]
                child += self.build.nodes_below[child]
            if low + self.build.leaves_below[child] <= last:
                return node
            node = child

    cdef tuple describe(self, vector[int]& leaves):
        """What :meth:`pick` returns, for these leaves."""
        cdef int first, end = 0, c, tree, base, leaf, node
        nodes = []
        while end < <int>leaves.size():
            first, c = end, self.build.owner[leaves[end]]
            while end < <int>leaves.size() and leaves[end] <= c:
                end += 1
            tree = self.build.cluster[c].tree
            base = self.build.first_node[tree]
            if self.fan[tree]:
                nodes.append((tree, self.build.cluster[c].node - base, True))
            elif end - first > 1:
                node = self.lowest_over(c, leaves[first], leaves[end - 1])
                nodes.append((tree, node - base, False))
        return [self.build.taxon[leaf] for leaf in leaves], nodes
