"""Local search for a binary supertree that displays the heaviest set of input splits.

A move prunes a subtree and regrafts it on the best branch. Its place matters only to splits that
have a side B without any of its taxa, and other taxa C beside it. If the rest of the supertree
parts B from C, the split is displayed unless the subtree goes among B. So one pass over the inputs
scores every branch, as in Bansal et al. (2010).
"""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, draw, ints


cdef struct Span:
    int low, high, count  # Of ranks.
    bint pruned


cdef inline Span merged(Span one, Span other) noexcept:
    return Span(
        min(one.low, other.low),
        max(one.high, other.high),
        one.count + other.count,
        one.pruned or other.pruned,
    )


cdef class Climber:
    """Nodes below `taxa` are the leaves. A node's three neighbours are at 3v, 3v + 1 and 3v + 2."""

    cdef int taxa, stamp
    cdef unsigned long long random
    cdef vector[int] near
    # The inputs, laid end to end, and the leaves of each taxon.
    cdef vector[int] start, parent, taxon, tree_of, rank, touched_at
    cdef vector[long long] weight, true_weight
    cdef vector[vector[int]] leaves_of, ranked
    # For one move: the rest of the supertree in preorder, hung from where the subtree was.
    cdef vector[int] node, above, end, pruned_at, touched, forks, stack
    cdef vector[long long] gain
    cdef vector[Span] below, beside
    cdef long long shortfall  # The weight that even the best branch does not get.
    cdef readonly long long work

    def __init__(self, list trees, list weights, int taxa, unsigned long long seed):
        cdef array parents, labels, own
        cdef int v, base
        self.taxa, self.random = taxa, seed
        self.leaves_of.resize(taxa)
        self.pruned_at.resize(taxa, 0)
        for (parents, labels), own in zip(trees, weights):
            base = self.parent.size()
            for v in range(len(parents)):
                self.parent.push_back(base + ints(parents)[v])
                self.taxon.push_back(ints(labels)[v])
                self.tree_of.push_back(self.start.size())
                self.true_weight.push_back(own.data.as_longlongs[v])
                if self.taxon.back() >= 0:
                    self.leaves_of[self.taxon.back()].push_back(base + v)
            self.start.push_back(base)
        self.touched_at.resize(self.start.size(), 0)
        self.ranked.resize(self.start.size())
        self.start.push_back(self.parent.size())
        self.rank.resize(self.parent.size())
        self.below.resize(self.parent.size())
        self.beside.resize(self.parent.size())
        self.weight = self.true_weight

    def reweigh(self, bint shaken):
        """Make a random third of the splits weigh triple, to leave a local optimum; or undo that."""
        cdef int v
        for v in range(<int>self.weight.size()):
            self.weight[v] = self.true_weight[v] * (1 + 2 * (shaken and not draw(&self.random, 3)))

    def load(self, array parents, array taxa):
        """Start from a tidy tree of three or more taxa. Its polytomies are resolved anyhow."""
        cdef int* parent = ints(parents)
        cdef int* taxon = ints(taxa)
        cdef vector[int] own = vector[int](len(parents))
        cdef int v, host
        self.near.assign(3 * self.taxa, -1)
        for v in range(len(parents)):
            own[v] = taxon[v]
            if taxon[v] < 0:
                own[v] = self.new_node()
            if not v:
                continue
            host = own[parent[v]]
            if self.near[3 * host + 2] >= 0:
                host = self.new_node()
                self.subdivide(own[parent[v]], self.near[3 * own[parent[v]] + 2], host)
            self.swap(host, -1, own[v])
            self.swap(own[v], -1, host)

    def tree(self):
        """The supertree's parents and taxa, parents first."""
        cdef int first = self.taxa, i
        cdef vector[int] taxa
        self.hang(self.near[3 * first], first)
        for i in range(<int>self.node.size()):
            taxa.push_back(-1)
            if 0 <= self.node[i] < self.taxa:
                taxa[i] = self.node[i]
        return copy_ints(self.above), copy_ints(taxa)

    def insert(self, int leaf, bint only_if_free=False):
        """Add a taxon on the best branch, if it is not there yet. False if it was not added.

        With `only_if_free`, it stays out unless all its splits are displayed there.
        """
        if self.near[3 * leaf] >= 0:
            return False
        cdef int joint = self.new_node()
        self.subdivide(self.taxa, self.near[3 * self.taxa], joint)
        self.swap(joint, -1, leaf)
        self.swap(leaf, -1, joint)
        self.move(3 * (joint - self.taxa) + 2)
        if only_if_free and self.shortfall:
            self.swap(self.near[3 * joint], joint, self.near[3 * joint + 1])
            self.swap(self.near[3 * joint + 1], joint, self.near[3 * joint])
            self.near[3 * leaf] = -1
            self.near.resize(3 * joint)
            return False
        return True

    def move(self, int index):
        """Regraft one of the 3 (n - 2) subtrees. True if that gains something."""
        cdef int joint = self.taxa + index // 3, top = self.near[3 * joint + index % 3]
        cdef int one = self.near[3 * joint + (index + 1) % 3]
        cdef int other = self.near[3 * joint + (index + 2) % 3], i, best = 1, ties = 1
        self.mark_pruned(top, joint)
        self.swap(one, joint, other)
        self.swap(other, joint, one)
        self.near[3 * joint + (index + 1) % 3] = self.near[3 * joint + (index + 2) % 3] = -1
        self.hang(one, other)
        self.gain.assign(self.node.size() + 1, 0)
        self.shortfall = 0
        for i in range(1, <int>self.node.size()):
            if self.node[i] < self.taxa:
                for leaf in self.leaves_of[self.node[i]]:
                    if self.touched_at[self.tree_of[leaf]] == self.stamp:
                        self.rank[leaf] = self.ranked[self.tree_of[leaf]].size()
                        self.ranked[self.tree_of[leaf]].push_back(i)
        for i in self.touched:
            self.score(i)
        self.gain[1] += self.gain[0]
        for i in range(2, <int>self.node.size()):
            self.gain[i] += self.gain[i - 1]
            if self.gain[i] > self.gain[best]:
                best, ties = i, 1
            elif self.gain[i] == self.gain[best]:
                # Drifting over a plateau finds moves that standing still would not.
                ties += 1
                if not draw(&self.random, ties):
                    best = i
        if self.above[best]:
            one, other = self.node[best], self.node[self.above[best]]
        self.subdivide(one, other, joint)
        self.work += self.node.size()
        self.shortfall -= self.gain[best]
        return self.gain[best] > self.gain[1]

    cdef int new_node(self) noexcept:
        self.near.resize(self.near.size() + 3, -1)
        return self.near.size() // 3 - 1

    cdef void swap(self, int v, int old, int new) noexcept:
        cdef int at = 3 * v
        while self.near[at] != old:
            at += 1
        self.near[at] = new

    cdef void subdivide(self, int one, int other, int joint) noexcept:
        self.swap(one, other, joint)
        self.swap(other, one, joint)
        self.swap(joint, -1, one)
        self.swap(joint, -1, other)

    cdef void mark_pruned(self, int top, int joint) noexcept:
        cdef int v, came_from, i, tree
        self.stamp += 1
        self.touched.clear()
        self.stack.assign(1, joint)
        self.stack.push_back(top)
        while self.stack.size():
            v, came_from = self.stack.back(), self.stack[self.stack.size() - 2]
            self.stack.resize(self.stack.size() - 2)
            for i in range(3 * v, 3 * v + 3):
                if self.near[i] >= 0 and self.near[i] != came_from:
                    self.stack.push_back(v)
                    self.stack.push_back(self.near[i])
            if v >= self.taxa:
                continue
            self.pruned_at[v] = self.stamp
            for i in self.leaves_of[v]:
                tree = self.tree_of[i]
                if self.touched_at[tree] != self.stamp:
                    self.touched_at[tree] = self.stamp
                    self.touched.push_back(tree)
                    self.ranked[tree].clear()
            self.work += 2

    cdef void hang(self, int one, int other) noexcept:
        """Number the nodes in preorder, from a root in the middle of a branch."""
        cdef int v, up, came_from, i
        self.node.assign(1, -1)
        self.above.assign(1, -1)
        self.stack.clear()
        for v in (other, 0, one, 0):
            self.stack.push_back(v)
        while self.stack.size():
            up, v = self.stack.back(), self.stack[self.stack.size() - 2]
            self.stack.resize(self.stack.size() - 2)
            came_from = self.node[up] if up else one + other - v
            for i in range(3 * v, 3 * v + 3 * (v >= self.taxa)):
                if self.near[i] != came_from:
                    self.stack.push_back(self.near[i])
                    self.stack.push_back(self.node.size())
            self.node.push_back(v)
            self.above.push_back(up)
        self.end.assign(self.node.size(), 0)
        for i in range(<int>self.node.size() - 1, 0, -1):
            self.end[i] = max(self.end[i], i + 1)
            self.end[self.above[i]] = max(self.end[self.above[i]], self.end[i])

    cdef void score(self, int tree) noexcept:
        cdef int total = self.ranked[tree].size(), first = self.start[tree], v, p
        cdef Span empty = Span(total, -1, 0, False)
        if total < 3:
            return
        self.work += self.start[tree + 1] - first
        for v in range(first, self.start[tree + 1]):
            self.below[v] = self.beside[v] = empty
        for v in range(self.start[tree + 1] - 1, first, -1):
            if self.taxon[v] >= 0:
                if self.pruned_at[self.taxon[v]] == self.stamp:
                    self.below[v].pruned = True
                elif self.near[3 * self.taxon[v]] >= 0:
                    self.below[v] = Span(self.rank[v], self.rank[v], 1, False)
            p = self.parent[v]
            self.beside[v] = self.below[p]
            self.below[p] = merged(self.below[p], self.below[v])
        for v in range(first + 1, self.start[tree + 1]):
            p = self.parent[v]
            self.beside[v] = merged(self.beside[v], self.beside[p])
            self.beside[p] = merged(self.beside[p], self.below[v])
            if self.weight[v] and not self.below[v].pruned:
                self.credit(self.ranked[tree], self.below[v], self.beside[v], self.weight[v])
            elif self.weight[v] and not self.beside[v].pruned:
                self.credit(self.ranked[tree], self.beside[v], self.below[v], self.weight[v])

    cdef void credit(self, vector[int]& leaf, Span b, Span c, long long weight) noexcept:
        """Reward the branches from which the pruned subtree would show the split."""
        cdef int top
        if b.count < 2 or c.count < 1:
            return
        top = self.clade_of(leaf, b)
        if top >= 0:
            self.gain[top + 1] -= weight
            self.gain[self.end[top]] += weight
            return
        self.shortfall += weight
        top = self.clade_of(leaf, c)
        if top >= 0:
            while self.is_alone(leaf, c, self.above[top]):
                top = self.above[top]
            self.gain[top] += weight
            self.gain[self.end[top]] -= weight

    cdef inline int clade_of(self, vector[int]& leaf, Span span) noexcept:
        """The common ancestor of some of a tree's leaves, or -1 if others are below it too."""
        if span.high - span.low + 1 != span.count:
            return -1
        cdef int top = leaf[span.low]
        while self.end[top] <= leaf[span.high]:
            top = self.above[top]
        return top if self.is_alone(leaf, span, top) else -1

    cdef inline bint is_alone(self, vector[int]& leaf, Span span, int top) noexcept:
        return (span.low == 0 or leaf[span.low - 1] < top) and (
            span.high + 1 == <int>leaf.size() or leaf[span.high + 1] >= self.end[top]
        )


def merge_leaves(array parents, array taxa, int merged):
    """The taxa with only the first of the leaves `merged`; and the branches between those leaves."""
    cdef int* parent = ints(parents)
    cdef array result = taxa[:]
    cdef int* taxon = ints(result)
    cdef vector[int] below = vector[int](len(taxa), 0)
    cdef int v, first = 0
    for v in range(len(taxa) - 1, 0, -1):
        if taxon[v] == merged:
            below[v], taxon[v], first = 1, -1, v
        below[parent[v]] += below[v]
    parting = [v for v in range(1, len(taxa)) if 0 < below[v] < below[0] and v != first]
    if first:
        taxon[first] = merged
    return result, parting
