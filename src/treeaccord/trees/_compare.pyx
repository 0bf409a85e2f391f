"""Kernels that hold one tree against another. `splits.py` documents their use."""
from cpython.array cimport array
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints, new_ints

cdef enum:
    BLOCK = 16

# Indexed by taxon and never cleared: `match_splits` checks what it reads here.
cdef vector[int] rank_of


cdef class Ancestry:
    """Common ancestors in one tree, in constant time after linear preparation.

    In preorder, the common ancestor of u < v is the least parent of the nodes u+1..v.
    """

    def __init__(self, array parents, array taxa):
        cdef int n = len(parents), v, b, span = 1
        cdef int* taxon = ints(taxa)
        self.parents, self.taxa, self.parent = parents, taxa, ints(parents)
        self.least.push_back(vector[int](n // BLOCK + 1, n))
        for v in range(n):
            self.least[0][v // BLOCK] = min(self.least[0][v // BLOCK], self.parent[v])
            if taxon[v] >= <int>self.node_of.size():
                self.node_of.resize(taxon[v] + 1, -1)
            if taxon[v] >= 0:
                self.node_of[taxon[v]] = v
        while 2 * span <= n // BLOCK:
            self.least.push_back(self.least.back())
            for b in range(n // BLOCK + 1 - span):
                self.least.back()[b] = min(self.least.back()[b], self.least.back()[b + span])
            span *= 2

    cpdef int common_ancestor(self, int u, int v) noexcept:
        """Needs u <= v."""
        cdef int best = u, first = u // BLOCK + 1, last = v // BLOCK, level = 0, w
        if last - first < 2:
            for w in range(u + 1, v + 1):
                best = min(best, self.parent[w])
            return best
        for w in range(u + 1, first * BLOCK):
            best = min(best, self.parent[w])
        for w in range(last * BLOCK, v + 1):
            best = min(best, self.parent[w])
        while 2 << level <= last - first:
            level += 1
        return min(best, self.least[level][first], self.least[level][last - (1 << level)])

    cdef int leaf(self, int taxon) noexcept:
        return self.node_of[taxon] if taxon < <int>self.node_of.size() else -1

    def has(self, int taxon):
        return self.leaf(taxon) >= 0

    def separating(self, array one, array other):
        cdef array inside, outside
        cdef int i, v, low, high, top
        for inside in (one, other):
            for i in range(len(inside)):
                if self.leaf(ints(inside)[i]) < 0:
                    return []
        found = []
        for inside, outside in ((one, other), (other, one)):
            low, high, top = len(self.parents), 0, 0
            for i in range(len(inside)):
                v = self.leaf(ints(inside)[i])
                low, high = min(low, v), max(high, v)
            low = self.common_ancestor(low, high)
            for i in range(len(outside)):
                v = self.leaf(ints(outside)[i])
                top = max(top, self.common_ancestor(min(low, v), max(low, v)))
            while low > top:
                found.append(low)
                low = self.parent[low]
        return found

    def induce(self, array wanted):
        cdef int n = len(self.parents), i, v, w
        cdef int* want = ints(wanted)
        cdef int* taxon = ints(self.taxa)
        cdef vector[int] nodes, path, parent, below
        cdef vector[char] marked
        for i in range(len(wanted)):
            if 0 <= want[i] < <int>self.node_of.size() and self.node_of[want[i]] >= 0:
                nodes.push_back(self.node_of[want[i]])
        if nodes.size() * 24 < <size_t>n:
            sort(nodes.begin(), nodes.end())
        else:
            marked.resize(n, 0)
            for v in nodes:
                marked[v] = True
            nodes.clear()
            for v in range(n):
                if marked[v]:
                    nodes.push_back(v)

        # Going through the leaves from the right yields the nodes in reverse preorder.
        cdef vector[int] backward, waiting
        for i in range(<int>nodes.size() - 1, -1, -1):
            w = self.common_ancestor(nodes[i - 1], nodes[i]) if i else -1
            v = nodes[i]
            while True:
                while waiting.size() and below.back() == v:
                    parent[waiting.back()] = backward.size()
                    waiting.pop_back()
                    below.pop_back()
                waiting.push_back(backward.size())
                backward.push_back(v)
                parent.push_back(-1)
                below.push_back(w)
                if not path.size() or path.back() <= w:
                    break
                v = path.back()
                below[below.size() - 1] = v
                path.pop_back()
            if not path.size() or path.back() < w:
                path.push_back(w)

        n = backward.size()
        cdef array parents = new_ints(n), taxa = new_ints(n), origins = new_ints(n)
        for i in range(n):
            v = n - 1 - i
            parents.data.as_ints[i] = n - 1 - parent[v] if i else -1
            taxa.data.as_ints[i] = taxon[backward[v]]
            origins.data.as_ints[i] = backward[v]
        return parents, taxa, origins


cdef struct Span:
    int low, high, count


cdef inline void absorb(Span& span, const Span& other) noexcept:
    (&span).low = min(span.low, other.low)
    (&span).high = max(span.high, other.high)
    (&span).count += other.count


cdef vector[Span] spans(int n, int* parent, int* taxon, int total):
    """For each branch, the ranks on its side that lacks rank 0."""
    cdef Span empty = Span(total, -1, 0), above
    cdef vector[Span] span = vector[Span](n, empty), beside = vector[Span](n, empty)
    cdef vector[int] path
    cdef int v
    for v in range(n - 1, 0, -1):
        if taxon[v] >= 0:
            span[v] = Span(rank_of[taxon[v]], rank_of[taxon[v]], 1)
        if span[v].low == 0:
            path.push_back(v)
        else:
            absorb(beside[parent[v]], span[v])
        absorb(span[parent[v]], span[v])
    above = empty
    while path.size():
        v = path.back()
        path.pop_back()
        absorb(above, beside[parent[v]])
        span[v] = above
    return span


def match_splits(array parents, array taxa, array other_parents, array other_taxa):
    cdef int n = len(parents), m = len(other_parents), v, w, total = 0, found = 0
    cdef int* taxon = ints(taxa)
    cdef int* other_taxon = ints(other_taxa)
    cdef vector[int] ranked
    for v in range(m):
        if other_taxon[v] >= <int>rank_of.size():
            rank_of.resize(2 * other_taxon[v] + 1, 0)
        if other_taxon[v] >= 0:
            rank_of[other_taxon[v]] = total
            ranked.push_back(other_taxon[v])
            total += 1
    for v in range(n):
        if taxon[v] >= 0:
            w = rank_of[taxon[v]] if taxon[v] < <int>rank_of.size() else total
            found += 1 if w < total and ranked[w] == taxon[v] else total + 1
            if found > total:
                break
    if found != total:
        raise ValueError("the trees are on different taxa")

    # The other tree's sides are nested intervals of ranks. Each is the longest with its low end
    # or the longest with its high end (Day 1985).
    cdef vector[Span] theirs = spans(m, ints(other_parents), other_taxon, total)
    cdef vector[int] by_low = vector[int](total, -1), by_high = vector[int](total, -1)
    for v in range(1, m):
        w = by_low[theirs[v].low]
        if w < 0 or theirs[w].count < theirs[v].count:
            by_low[theirs[v].low] = v
        w = by_high[theirs[v].high]
        if w < 0 or theirs[w].count < theirs[v].count:
            by_high[theirs[v].high] = v

    cdef vector[Span] ours = spans(n, ints(parents), taxon, total)
    cdef vector[int] match = vector[int](n, -1)
    for v in range(1, n):
        if ours[v].high - ours[v].low + 1 == ours[v].count:
            w = by_low[ours[v].low]
            if w < 0 or theirs[w].count != ours[v].count:
                w = by_high[ours[v].high]
            if w >= 0 and theirs[w].count == ours[v].count:
                match[v] = w
    return copy_ints(match)


def unmatched(array matches):
    cdef int* match = ints(matches)
    cdef int v
    return [v for v in range(1, len(matches)) if match[v] < 0]


cdef vector[int] tops_in(Ancestry other, int size, int* parent, int* taxon):
    """For each node, the common ancestor of its taxa in the other tree."""
    cdef vector[int] top = vector[int](size, -1)
    cdef int v, p
    for v in range(size - 1, 0, -1):
        p = parent[v]
        if taxon[v] >= 0:
            top[v] = other.leaf(taxon[v])
        if top[p] < 0:
            top[p] = top[v]
        top[p] = other.common_ancestor(min(top[p], top[v]), max(top[p], top[v]))
    return top


def crossed_clades(array parents, array taxa, array other_parents, array other_taxa):
    """Both trees are rooted. A clade fits the other if it is a union of one node's children."""
    cdef int n = len(parents), m = len(other_parents), v, c
    cdef int* parent = ints(parents)
    cdef int* other_parent = ints(other_parents)
    cdef vector[int] top = tops_in(Ancestry(other_parents, other_taxa), n, parent, ints(taxa))
    cdef vector[int] home = tops_in(Ancestry(parents, taxa), m, other_parent, ints(other_taxa))
    # `whole` counts a clade's taxa that are in children of its top which it has entirely.
    cdef vector[int] size = vector[int](m, 0), count = vector[int](n, 0), whole = vector[int](n, 0)
    for c in range(m - 1, 0, -1):
        size[c] += ints(other_taxa)[c] >= 0
        size[other_parent[c]] += size[c]
        v = home[c]
        if top[v] == c:
            v = parent[v]
        if top[v] == other_parent[c]:
            whole[v] += size[c]
    for v in range(n - 1, 0, -1):
        count[v] += ints(taxa)[v] >= 0
        count[parent[v]] += count[v]
        if top[v] == top[parent[v]]:
            whole[parent[v]] += whole[v]
    return [v for v in range(1, n) if count[v] > 1 and whole[v] < count[v]]
