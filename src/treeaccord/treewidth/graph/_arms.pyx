"""What the dynamic program knows about each vertex of the display graph.

The supertree gives each vertex a position, and each edge the path between its ends. It displays a
tree if those paths never fold back, which is a rule at each inner vertex:

* At a *rigid* vertex, the edges leave in different directions. For agreement all inner vertices
  are rigid; for compatibility, those of degree three.
* At a *soft* vertex, each edge's path has a *stop* that no other path from the vertex reaches. The
  paths up to their stops are its *hull*: the paper's vertex model.

The *arms* of a vertex are the edges that obey the rigid rule. A soft vertex has three, which pins
it to one place in its hull.
"""
from cpython.array cimport array
from libcpp.algorithm cimport lower_bound, sort

from treeaccord.trees._ints cimport ints

from treeaccord.limits import checkpoint

cdef enum:
    FEW = 64  # Up to so many shared taxa are quicker to go through than to look up.


cdef class Arms:
    """The arms of each vertex, and which share a taxon. The trees have four or more taxa each."""

    def __init__(self, list trees, int taxa, bint strict):
        cdef vector[vector[int]] around = vector[vector[int]](taxa)
        cdef array parents, labels
        cdef size_t vertex
        self.taxa, self.strict, self.most = taxa, strict, 3
        self.soft.resize(taxa)
        self.tree_of.resize(taxa, -1)
        self.first_arm.resize(taxa + 1, 0)
        self.places.resize(taxa)
        for parents, labels in trees:
            checkpoint()
            self.add_tree(parents, labels, around)
        self.binary = self.most == 3
        self.first_edge.push_back(0)
        for vertex in range(around.size()):
            for neighbour in around[vertex]:
                self.neighbour.push_back(neighbour)
            self.first_edge.push_back(self.neighbour.size())

    cdef void add_tree(self, array parents, array labels, vector[vector[int]]& around) noexcept:
        """Number a tree's inner nodes as `glue` does, and choose their arms, the largest first."""
        cdef int* parent = ints(parents)
        cdef int* taxon = ints(labels)
        cdef int size = len(parents), tree = self.leaves.size(), v, child, at, total, low, high
        cdef bint is_soft
        # For each node: its vertex, the node after its subtree, and how many leaves come before it.
        cdef vector[int] vertex = vector[int](size), end = vector[int](size, 0), before
        cdef vector[Arm] arms
        cdef vector[pair[int, int]] by_size
        self.leaves.resize(tree + 1)
        for v in range(size):
            before.push_back(self.leaves[tree].size())
            vertex[v] = taxon[v]
            if taxon[v] < 0:
                vertex[v] = around.size()
                around.resize(vertex[v] + 1)
            else:
                self.places[taxon[v]].push_back(pair[int, int](tree, before[v]))
                self.leaves[tree].push_back(taxon[v])
            if v:
                around[vertex[v]].push_back(vertex[parent[v]])
                around[vertex[parent[v]]].push_back(vertex[v])
        total = self.leaves[tree].size()
        before.push_back(total)
        for v in range(size - 1, 0, -1):
            end[v] = max(end[v], v + 1)
            end[parent[v]] = max(end[parent[v]], end[v])
        for v in range(size):
            if taxon[v] >= 0:
                continue
            arms.clear()
            by_size.clear()
            child = v + 1
            while child < end[v]:
                low, high = before[child], before[end[child]]
                by_size.push_back(pair[int, int](low - high, arms.size()))
                arms.push_back(Arm(low=low, high=high, outside=False, far_end=vertex[child]))
                child = end[child]
            if v:
                low, high = before[v], before[end[v]]
                by_size.push_back(pair[int, int](high - low - total, arms.size()))
                arms.push_back(Arm(low=low, high=high, outside=True, far_end=vertex[parent[v]]))
            sort(by_size.begin(), by_size.end())
            for at in range(min(<int>arms.size(), <int>ARMS if self.strict else 3)):
                self.arm.push_back(arms[by_size[at].second])
                self.most = max(self.most, at + 1)
            is_soft = arms.size() > 3 and not self.strict
            self.soft.push_back(is_soft)
            self.tree_of.push_back(tree)
            self.first_arm.push_back(self.arm.size())

    cdef int degree(self, int vertex) noexcept:
        return self.first_edge[vertex + 1] - self.first_edge[vertex]

    cdef int count(self, int vertex) noexcept:
        """How many arms the look-ahead uses. A taxon is its own arm."""
        return max(1, self.first_arm[vertex + 1] - self.first_arm[vertex])

    cdef bint is_arm(self, int vertex, int far_end) noexcept:
        cdef int at
        for at in range(self.first_arm[vertex], self.first_arm[vertex + 1]):
            if not self.soft[vertex] or self.arm[at].far_end == far_end:
                return True
        return False

    cdef bint in_one_tree(self, int one, int other) noexcept:
        return self.tree_of[one] == self.tree_of[other]

    cdef int place(self, int taxon, int tree) noexcept:
        """A taxon's place among a tree's leaves; -1 if it is not there."""
        cdef vector[pair[int, int]]* row = &self.places[taxon]
        cdef size_t at = lower_bound(row.begin(), row.end(), pair[int, int](tree, 0)) - row.begin()
        return row[0][at].second if at < row.size() and row[0][at].first == tree else -1

    cdef int overlaps(self, int one, int other) noexcept:
        """A bit matrix of which arms of an inner vertex share a taxon with which of a lower one."""
        cdef int tree = self.tree_of[one], i, j, at, matrix = 0
        cdef Arm* ours = &self.arm[self.first_arm[one]]
        if other < self.taxa:
            at = self.place(other, tree)
            for i in range(self.count(one) if at >= 0 else 0):
                if (ours[i].low <= at < ours[i].high) != ours[i].outside:
                    matrix |= 1 << ARMS * i
            return matrix
        cdef SharedLeaves* shared = self.shared_leaves(tree, self.tree_of[other])
        for i in range(self.count(one)):
            for j in range(self.count(other)):
                if overlap(shared, ours[i], self.arm[self.first_arm[other] + j]):
                    matrix |= 1 << ARMS * i + j
        return matrix

    cdef SharedLeaves* shared_leaves(self, int tree, int other) noexcept:
        """The taxa that two trees share, worked out when they are first asked for."""
        cdef SharedLeaves* shared = &self.shared[<long long>tree << 32 | other]
        cdef int taxon, at
        if shared.first.size():
            return shared
        shared.first.push_back(0)
        shared.second.assign(self.leaves[other].size() + 1, 0)
        for taxon in self.leaves[tree]:
            at = self.place(taxon, other)
            if at >= 0:
                shared.places.push_back(at)
                shared.second[at + 1] = 1
            shared.first.push_back(shared.places.size())
        for at in range(<int>self.leaves[other].size()):
            shared.second[at + 1] += shared.second[at]
        return shared


cdef void sort_by_bits(SharedLeaves* shared) noexcept:
    """Build the wavelet matrix: for each bit from the highest, put those with a zero first."""
    cdef vector[int] values = shared.places, ones
    cdef int i, value, kept, bit = 0
    while shared.second.size() >> bit:
        bit += 1
    shared.zeros.resize(bit)
    for bit in range(bit - 1, -1, -1):
        kept = 0
        ones.clear()
        shared.zeros[bit].assign(values.size() + 1, 0)
        for i in range(<int>values.size()):
            value = values[i]
            if value >> bit & 1:
                ones.push_back(value)
            else:
                values[kept] = value
                kept += 1
            shared.zeros[bit][i + 1] = kept
        values.resize(kept)
        values.insert(values.end(), ones.begin(), ones.end())


cdef int below(SharedLeaves* shared, int low, int high, int bound) noexcept:
    """How many of the shared taxa from `low` to `high` have a place below `bound`."""
    cdef int count = 0, bit = shared.zeros.size()
    cdef int* zeros
    while bit and low < high:
        bit -= 1
        zeros = shared.zeros[bit].data()
        if bound >> bit & 1:
            count += zeros[high] - zeros[low]
            low += shared.zeros[bit].back() - zeros[low]
            high += shared.zeros[bit].back() - zeros[high]
        else:
            low, high = zeros[low], zeros[high]
    return count


cdef bint overlap(SharedLeaves* shared, Arm one, Arm other) noexcept:
    """Do two arms of different trees have a taxon in common?"""
    cdef int low = shared.first[one.low], high = shared.first[one.high], at
    # How many shared taxa there are: in all, in each arm's range, and in both ranges.
    cdef int total = shared.places.size(), both = 0
    cdef int ours = high - low, theirs = shared.second[other.high] - shared.second[other.low]
    cdef int behind_one = total - ours if one.outside else ours
    if behind_one + (total - theirs if other.outside else theirs) > total:
        return True
    if theirs and ours <= FEW:
        for at in range(low, high):
            # One comparison for both ends, as a negative difference wraps round to a huge one.
            if <unsigned>(shared.places[at] - other.low) < <unsigned>(other.high - other.low):
                both += 1
    elif theirs:
        if not shared.zeros.size():
            sort_by_bits(shared)
        both = below(shared, low, high, other.high) - below(shared, low, high, other.low)
    if one.outside and other.outside:
        return total - ours - theirs + both > 0
    if one.outside:
        return theirs > both
    return ours > both if other.outside else both > 0
