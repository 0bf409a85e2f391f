"""BUILD's tree for clusters that come one by one, each of which stays if it fits.

A new cluster changes nothing above the common ancestor of its taxa. There it joins some children
into one part, which is split anew. The children of those children stay connected whatever happens,
so they are taken whole, and only parts that join several of them are split in turn. That is the
idea of Redelings and Holder (2024).

A cluster *binds* a set of taxa that has all its own, and another of its tree's. Each one that
stays is filed at the lowest node that it binds.
"""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, find, ints

cdef enum:
    OUTSIDE = -1


cdef struct Cluster:
    # Ranges among the leaves of all the trees: its own, and that of the next cluster around it that
    # stays. The rest of its tree is parted from that one first, and so never matters.
    int low, high, outer_low, outer_high


cdef cppclass Node:
    int parent
    vector[int] children, filed


cdef cppclass Part:
    # The union of some nodes, which must be split to become `node`; and clusters that may bind it.
    int node
    vector[int] whole, clusters


cdef class Growing:
    """It starts as a star. Nodes below `taxa` are the leaves."""

    cdef int taxa, root, stamp
    cdef vector[Node] nodes
    cdef vector[int] taxon
    cdef vector[Cluster] clusters
    cdef vector[Part] todo
    # The part in hand: its *pieces* are the nodes taken whole. Each node below one has its number.
    cdef vector[int] leader, piece_of, seen_at, path
    cdef readonly long long steps
    cdef public long long most_steps  # Once there were more, it tries no further cluster.

    def __init__(self, int taxa):
        cdef int v
        self.taxa = self.root = taxa
        self.nodes.resize(taxa + 1)
        self.nodes[taxa].parent = -1
        for v in range(taxa):
            self.nodes[v].parent = taxa
            self.nodes[taxa].children.push_back(v)

    def add(self, array parents, array taxa):
        """Try each cluster of a rooted tree, from the top down."""
        cdef int v, above, size = len(parents)
        cdef vector[int] low = vector[int](size), high
        for v in range(size):
            low[v] = self.taxon.size()
            if ints(taxa)[v] >= 0:
                self.taxon.push_back(ints(taxa)[v])
        high = low
        for v in range(size - 1, 0, -1):
            if ints(taxa)[v] >= 0:
                high[v] += 1
            high[ints(parents)[v]] = max(high[ints(parents)[v]], high[v])
        for v in range(1, size):
            if ints(taxa)[v] < 0:
                above = ints(parents)[v]
                self.clusters.push_back(Cluster(low[v], high[v], low[above], high[above]))
                if not self.insert(self.clusters.size() - 1):
                    low[v], high[v] = low[above], high[above]
                if self.steps > self.most_steps:
                    return

    def tree(self):
        """The parents and taxa, parents first."""
        cdef vector[int] order = vector[int](1, self.root), parent = vector[int](1, -1), taxon
        cdef int at = 0, child
        while at < <int>order.size():
            taxon.push_back(-1)
            if order[at] < self.taxa:
                taxon[at] = order[at]
            for child in self.nodes[order[at]].children:
                order.push_back(child)
                parent.push_back(at)
            at += 1
        return copy_ints(parent), copy_ints(taxon)

    cdef bint insert(self, int c) noexcept:
        """New nodes are made beside the old, and take their place only if the cluster fits."""
        cdef int top = self.common_ancestor(c), first_new = self.nodes.size(), v, child
        cdef Part part
        self.mark_pieces(self.nodes[top].children)
        if not self.binds(c):
            self.file_above(top, c)
            return True
        part.node = self.new_node(self.nodes[top].parent)
        part.whole.push_back(top)
        part.clusters.push_back(c)
        self.todo.assign(1, part)
        while self.todo.size():
            part = self.todo.back()
            self.todo.pop_back()
            if not self.split(part):
                self.nodes.resize(first_new)
                return False
        # The first new node stands for `top`.
        self.nodes[top].children.swap(self.nodes[first_new].children)
        self.nodes[top].filed.swap(self.nodes[first_new].filed)
        self.nodes[first_new].children = self.nodes[first_new].filed = vector[int]()
        for v in range(first_new, <int>self.nodes.size()):
            for child in self.nodes[v].children:
                self.nodes[child].parent = v
        for child in self.nodes[top].children:
            self.nodes[child].parent = top
        return True

    cdef bint split(self, Part& part) noexcept:
        """Give a part's node its children. False if its clusters connect it all."""
        cdef vector[int] below, binding, size, task
        cdef int v, c, piece, group
        for v in part.whole:
            if v < self.taxa:
                below.push_back(v)
            below.insert(below.end(), self.nodes[v].children.begin(), self.nodes[v].children.end())
            binding.insert(binding.end(), self.nodes[v].filed.begin(), self.nodes[v].filed.end())
        self.mark_pieces(below)
        for c in part.clusters:
            if self.binds(c):
                self.join(c)
                binding.push_back(c)
            else:
                self.nodes[self.nodes[part.node].parent].filed.push_back(c)
        size.assign(below.size(), 0)
        task.assign(below.size(), -1)
        for piece in range(<int>below.size()):
            size[find(self.leader, piece)] += 1
        if size[find(self.leader, 0)] == <int>below.size():
            return False
        for piece in range(<int>below.size()):
            group = find(self.leader, piece)
            if size[group] == 1:
                self.nodes[part.node].children.push_back(below[piece])
                continue
            if task[group] < 0:
                task[group] = self.new_part(part.node)
            self.todo[task[group]].whole.push_back(below[piece])
        for c in binding:
            group = find(self.leader, self.piece_with(self.clusters[c].low))
            if task[group] < 0:
                self.nodes[part.node].filed.push_back(c)
            else:
                self.todo[task[group]].clusters.push_back(c)
        return True

    cdef int new_node(self, int parent) noexcept:
        self.nodes.resize(self.nodes.size() + 1)
        self.nodes.back().parent = parent
        return self.nodes.size() - 1

    cdef int new_part(self, int parent) noexcept:
        cdef int node = self.new_node(parent)
        self.nodes[parent].children.push_back(node)
        self.todo.resize(self.todo.size() + 1)
        self.todo.back().node = node
        return self.todo.size() - 1

    cdef void file_above(self, int top, int c) noexcept:
        """File a cluster that the tree displays already, where another taxon first meets it."""
        cdef Cluster cluster = self.clusters[c]
        cdef int leaf, lowest = self.mark_heights(top)
        for leaf in range(cluster.outer_low, cluster.low):
            lowest = min(lowest, self.piece_with(leaf))
        for leaf in range(cluster.high, cluster.outer_high):
            lowest = min(lowest, self.piece_with(leaf))
        self.nodes[self.ancestor(top, lowest)].filed.push_back(c)

    cdef int common_ancestor(self, int c) noexcept:
        """Each taxon's way up meets that of the first. The highest meeting is the answer."""
        cdef int leaf, first = self.taxon[self.clusters[c].low], highest = 0
        self.mark_heights(first)
        for leaf in range(self.clusters[c].low, self.clusters[c].high):
            highest = max(highest, self.piece_with(leaf))
        return self.ancestor(first, highest)

    cdef int mark_heights(self, int v) noexcept:
        """Mark a node and its ancestors with how far above it they are, and return the most."""
        cdef int height = -1
        self.begin_marks()
        while v >= 0:
            height += 1
            self.seen_at[v], self.piece_of[v] = self.stamp, height
            v = self.nodes[v].parent
        self.steps += height
        return height

    cdef int ancestor(self, int v, int height) noexcept:
        for _ in range(height):
            v = self.nodes[v].parent
        return v

    cdef void begin_marks(self) noexcept:
        self.stamp += 1
        self.seen_at.resize(self.nodes.size(), 0)
        self.piece_of.resize(self.nodes.size())

    cdef void mark_pieces(self, vector[int]& pieces) noexcept:
        cdef int piece
        self.begin_marks()
        self.leader.resize(pieces.size())
        for piece in range(<int>pieces.size()):
            self.seen_at[pieces[piece]], self.piece_of[pieces[piece]] = self.stamp, piece
            self.leader[piece] = piece
        self.steps += pieces.size()

    cdef int piece_with(self, int leaf) noexcept:
        """The mark of the first marked node above a leaf's taxon. Those on the way get it too."""
        cdef int v = self.taxon[leaf], piece = OUTSIDE
        self.path.clear()
        while v >= 0 and self.seen_at[v] != self.stamp:
            self.path.push_back(v)
            v = self.nodes[v].parent
        if v >= 0:
            piece = self.piece_of[v]
        for v in self.path:
            self.seen_at[v], self.piece_of[v] = self.stamp, piece
        self.steps += 1 + self.path.size()
        return piece

    cdef bint binds(self, int c) noexcept:
        """Is another taxon of its tree in the pieces? The nearest are the likeliest."""
        cdef Cluster cluster = self.clusters[c]
        cdef int before = cluster.low - 1, after = cluster.high
        while before >= cluster.outer_low or after < cluster.outer_high:
            if before >= cluster.outer_low and self.piece_with(before) != OUTSIDE:
                return True
            if after < cluster.outer_high and self.piece_with(after) != OUTSIDE:
                return True
            before, after = before - 1, after + 1
        return False

    cdef void join(self, int c) noexcept:
        cdef int leaf, first = find(self.leader, self.piece_with(self.clusters[c].low))
        for leaf in range(self.clusters[c].low, self.clusters[c].high):
            self.leader[find(self.leader, self.piece_with(leaf))] = first
