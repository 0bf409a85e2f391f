"""Kernels that hold one tree against another. `splits.py` and `votes.py` call them."""
from cpython.array cimport array
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints, new_ints

cdef enum:
    BLOCK = 16  # So many nodes are quicker to scan than to look up.
    SPARSE = 24  # Fewer than one node in so many are quicker to sort than to mark and collect.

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

    cdef int common_ancestor(self, int u, int v) noexcept:
        """The lowest node above both of u <= v, or u itself if v is below it."""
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
        """The branches with all the taxa `one` on one side, and all of `other` on the other."""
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
        """The rooted tree on the wanted taxa: its parents, taxa, and nodes' numbers here."""
        cdef int n = len(self.parents), i, v, w
        cdef int* want = ints(wanted)
        cdef int* taxon = ints(self.taxa)
        cdef vector[int] nodes, path, parent, below
        cdef vector[char] marked
        for i in range(len(wanted)):
            if want[i] >= 0 and self.leaf(want[i]) >= 0:
                nodes.push_back(self.node_of[want[i]])
        if nodes.size() * SPARSE < <size_t>n:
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
        # `path` has the forks yet to come, and `below` the parent of each node that is `waiting`.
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


cdef vector[Span] spans(int n, int* parent, int* taxon, int total):
    """For each branch, the ranks on its side that lacks rank 0."""
    cdef Span empty = Span(total, -1, 0), above = empty
    cdef vector[Span] span = vector[Span](n, empty), beside = vector[Span](n, empty)
    cdef vector[int] path
    cdef int v
    for v in range(n - 1, 0, -1):
        if taxon[v] >= 0:
            span[v] = Span(rank_of[taxon[v]], rank_of[taxon[v]], 1)
        if span[v].low == 0:
            path.push_back(v)
        else:
            beside[parent[v]] = joined(beside[parent[v]], span[v])
        span[parent[v]] = joined(span[parent[v]], span[v])
    while path.size():
        v = path.back()
        path.pop_back()
        span[v] = above = joined(above, beside[parent[v]])
    return span


def match_splits(array parents, array taxa, array other_parents, array other_taxa):
    """For each branch of the first tree, a branch of the other with the same split, or -1."""
    cdef int n = len(parents), m = len(other_parents), v, w, total, found = 0
    cdef int* taxon = ints(taxa)
    cdef int* other_taxon = ints(other_taxa)
    cdef vector[int] ranked
    for v in range(m):
        if other_taxon[v] >= <int>rank_of.size():
            rank_of.resize(2 * other_taxon[v] + 1, 0)
        if other_taxon[v] >= 0:
            rank_of[other_taxon[v]] = ranked.size()
            ranked.push_back(other_taxon[v])
    total = ranked.size()
    for v in range(n):
        if taxon[v] >= 0:
            w = rank_of[taxon[v]] if taxon[v] < <int>rank_of.size() else total
            if w >= total or ranked[w] != taxon[v]:
                raise ValueError("the trees are on different taxa")
            found += 1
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
    """The clades of one rooted tree that are no union of children of one node of another."""
    cdef int n = len(parents), m = len(other_parents), v, c, taxa_here
    cdef int* parent = ints(parents)
    cdef int* other_parent = ints(other_parents)
    cdef vector[int] top = tops_in(Ancestry(other_parents, other_taxa), n, parent, ints(taxa))
    cdef vector[int] home = tops_in(Ancestry(parents, taxa), m, other_parent, ints(other_taxa))
    # `whole` counts a clade's taxa that are in children of its top which it has entirely.
    cdef vector[int] size = vector[int](m, 0), count = vector[int](n, 0), whole = vector[int](n, 0)
    for c in range(m - 1, 0, -1):
        taxa_here = 1 if ints(other_taxa)[c] >= 0 else 0
        size[c] += taxa_here
        size[other_parent[c]] += size[c]
        v = home[c]
        if top[v] == c:
            v = parent[v]
        if top[v] == other_parent[c]:
            whole[v] += size[c]
    for v in range(n - 1, 0, -1):
        taxa_here = 1 if ints(taxa)[v] >= 0 else 0
        count[v] += taxa_here
        count[parent[v]] += count[v]
        if top[v] == top[parent[v]]:
            whole[parent[v]] += whole[v]
    return [v for v in range(1, n) if count[v] > 1 and whole[v] < count[v]]


def sorted_branches(array matches, array other_taxa):
    """The branches that match an inner branch of the other tree, and those that match none.

    Then the other tree's inner branches that none matches.
    """
    cdef int* match = ints(matches)
    cdef int* other_taxon = ints(other_taxa)
    cdef vector[int] same, different, others
    cdef vector[char] is_matched = vector[char](len(other_taxa), 0)
    cdef int v
    for v in range(1, len(matches)):
        if match[v] < 0:
            different.push_back(v)
        elif other_taxon[match[v]] < 0:
            same.push_back(v)
            is_matched[match[v]] = True
    for v in range(1, len(other_taxa)):
        if other_taxon[v] < 0 and not is_matched[v]:
            others.push_back(v)
    return copy_ints(same), copy_ints(different), copy_ints(others)


def add_paths(array totals, array nodes, ballot):
    """Add 1 at the lower end of each node's path in the large tree, and -1 at its upper end."""
    cdef int* total = ints(totals)
    cdef int* node = ints(nodes)
    cdef int* parent = ints(ballot.shown.parent)
    cdef int* origin = ints(ballot.origin)
    cdef int at
    for at in range(len(nodes)):
        total[origin[node[at]]] += 1
        total[origin[parent[node[at]]]] -= 1
