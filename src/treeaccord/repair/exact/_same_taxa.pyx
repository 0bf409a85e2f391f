"""The heaviest agreement subtree of many rooted binary trees on the same taxa (Bryant 1997).

Take the best subtree in which taxa a and b are on either side of the root. On a's side is a alone,
or the best subtree for a and some x that all the trees put nearer to a than b is.
"""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport ints
from treeaccord.trees._masks cimport Mask, lowest

from treeaccord.limits import checkpoint


cdef class Table:
    """The best subtree for each pair of taxa, at `a * n + b`. They are numbered without gaps."""

    cdef int n, words
    cdef vector[Mask] nearer
    cdef vector[long long] side  # The weight on a's side.
    cdef vector[int] partner  # The x that gives it, or -1.

    def __init__(self, list trees, array weights):
        cdef array parents, taxa
        self.n = len(weights)
        self.words = self.n // 64 + 1
        self.nearer.assign(<size_t>self.n * self.n * self.words, ~0ULL)
        for parents, taxa in trees:
            checkpoint()
            self.intersect(ints(parents), ints(taxa), len(taxa))
        self.side.resize(self.n * self.n)
        self.partner.resize(self.n * self.n)
        parents, taxa = trees[0]
        self.fill(ints(parents), ints(taxa), len(taxa), weights.data.as_longlongs)

    cdef vector[vector[int]] clades(self, int* parent, int* taxon, int size) noexcept:
        cdef vector[vector[int]] below = vector[vector[int]](size)
        cdef int v
        for v in range(size - 1, 0, -1):
            if taxon[v] >= 0:
                below[v].push_back(taxon[v])
            below[parent[v]].insert(below[parent[v]].end(), below[v].begin(), below[v].end())
        return below

    cdef void intersect(self, int* parent, int* taxon, int size) noexcept:
        """For each pair a and b, keep as `nearer` only what this tree too puts nearer to a."""
        cdef vector[vector[int]] below = self.clades(parent, taxon, size)
        cdef vector[Mask] clade
        cdef Mask* row
        cdef int v, own, other, a, b, word
        for v in range(2, size):
            if v == parent[v] + 1:
                continue
            for own in (v, parent[v] + 1):
                other = v + parent[v] + 1 - own
                clade.assign(self.words, 0)
                for a in below[own]:
                    clade[a >> 6] |= 1ULL << (a & 63)
                for a in below[own]:
                    for b in below[other]:
                        row = &self.nearer[(<size_t>a * self.n + b) * self.words]
                        for word in range(self.words):
                            row[word] &= clade[word]

    cdef void fill(self, int* parent, int* taxon, int size, long long* weight) noexcept:
        """Fill the table up the first tree, so that the pairs within a clade are done first."""
        cdef vector[vector[int]] below = self.clades(parent, taxon, size)
        cdef vector[int] second_child = vector[int](size, -1)
        cdef int v, a, b
        for v in range(size - 1, -1, -1):
            if v and v != parent[v] + 1:
                second_child[parent[v]] = v
            if taxon[v] < 0:
                for a in below[v + 1]:
                    for b in below[second_child[v]]:
                        self.fill_side(a, b, weight[a])
                        self.fill_side(b, a, weight[b])

    cdef inline long long both(self, int a, int b) noexcept:
        return self.side[a * self.n + b] + self.side[b * self.n + a]

    cdef void fill_side(self, int a, int b, long long best) noexcept:
        """Find the heaviest subtree on a's side. `best` is the weight of a alone."""
        cdef int at = a * self.n + b, word, x
        cdef Mask left
        self.partner[at] = -1
        for word in range(self.words):
            left = self.nearer[<size_t>at * self.words + word]
            while left:
                x = 64 * word + lowest(left)
                if x != a and self.both(a, x) > best:
                    best, self.partner[at] = self.both(a, x), x
                left &= left - 1
        self.side[at] = best

    def heaviest(self):
        """The taxa of the best subtree."""
        cdef int a, b, top_a = 1, top_b = 0
        for a in range(self.n):
            for b in range(a):
                if self.both(a, b) > self.both(top_a, top_b):
                    top_a, top_b = a, b
        found, todo = [], [(top_a, top_b), (top_b, top_a)]
        while todo:
            a, b = todo.pop()
            b = self.partner[a * self.n + b]
            if b < 0:
                found.append(a)
            else:
                todo += [(a, b), (b, a)]
        return found
