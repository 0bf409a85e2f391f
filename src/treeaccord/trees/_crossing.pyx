"""Finds splits that cross: each side of one shares taxa with each side of the other.

Sixty-four splits at a time are painted on the taxa, one bit each. One pass up and down a tree then
says, for each of its branches, which of them it crosses.
"""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport draw, ints

from treeaccord.limits import checkpoint

ctypedef unsigned long long Mask


cdef struct Paint:
    Mask inside, outside


cdef inline Paint mixed(Paint one, Paint other) noexcept:
    return Paint(one.inside | other.inside, one.outside | other.outside)


cdef class Crossings:
    """A branch is known by its place among the nodes of all the trees, laid end to end."""

    cdef vector[int] start, tree_of, parent, taxon, end
    cdef vector[Paint] paint, below, above
    cdef vector[Mask] crossed

    def __init__(self, list trees):
        cdef array parents, taxa
        cdef int v, base, highest = 0
        for parents, taxa in trees:
            base = self.parent.size()
            for v in range(len(parents)):
                self.tree_of.push_back(self.start.size())
                self.parent.push_back(base + ints(parents)[v])
                self.taxon.push_back(ints(taxa)[v])
                self.end.push_back(base + v + 1)
                highest = max(highest, self.taxon.back())
            for v in range(base + len(parents) - 1, base, -1):
                self.end[self.parent[v]] = max(self.end[self.parent[v]], self.end[v])
            self.start.push_back(base)
        self.start.push_back(self.parent.size())
        self.paint.resize(highest + 1)
        self.below.resize(self.parent.size())
        self.above.resize(self.parent.size())
        self.crossed.resize(self.parent.size())

    cdef int scan(self, int* branches, int count) except -1:
        """Set `crossed` for every branch. Branches of one tree should be next to each other."""
        cdef int i = 0, v, tree, p
        cdef Mask own
        cdef Paint* paint
        checkpoint()
        self.paint.assign(self.paint.size(), Paint(0, 0))
        while i < count:
            tree, own = self.tree_of[branches[i]], 0
            for v in range(self.start[tree], self.start[tree + 1]):
                self.crossed[v] = 0
            while i < count and self.tree_of[branches[i]] == tree:
                own |= 1ULL << i
                self.crossed[branches[i]] |= 1ULL << i
                i += 1
            for v in range(self.start[tree] + 1, self.start[tree + 1]):
                self.crossed[v] |= self.crossed[self.parent[v]]
                if self.taxon[v] >= 0:
                    paint = &self.paint[self.taxon[v]]
                    paint[0] = mixed(paint[0], Paint(self.crossed[v], own & ~self.crossed[v]))

        for tree in range(<int>self.start.size() - 1):
            for v in range(self.start[tree], self.start[tree + 1]):
                self.below[v] = self.above[v] = Paint(0, 0)
                self.crossed[v] = 0
            # `above` first gathers the later siblings, then the earlier ones and the parent's.
            for v in range(self.start[tree + 1] - 1, self.start[tree], -1):
                if self.taxon[v] >= 0:
                    self.below[v] = self.paint[self.taxon[v]]
                p = self.parent[v]
                self.above[v] = self.below[p]
                self.below[p] = mixed(self.below[p], self.below[v])
            for v in range(self.start[tree] + 1, self.start[tree + 1]):
                p = self.parent[v]
                self.above[v] = mixed(self.above[v], self.above[p])
                self.above[p] = mixed(self.above[p], self.below[v])
                self.crossed[v] = (
                    self.below[v].inside & self.below[v].outside
                    & self.above[v].inside & self.above[v].outside
                )
        return 0

    def crossing_any(self, array branches):
        """Those of the branches that cross some branch of some tree."""
        cdef int* branch = ints(branches)
        cdef int first, count, i
        cdef Mask hit
        found = []
        for first in range(0, len(branches), 64):
            count, hit = min(64, len(branches) - first), 0
            self.scan(branch + first, count)
            for i in range(<int>self.crossed.size()):
                hit |= self.crossed[i]
            found += [branch[first + i] for i in range(count) if hit >> i & 1]
        return found

    def graph(self, array branches, array owners, int count):
        """For each of `count` owners of branches, the set of owners that it crosses, as an int.

        `owners` has one for each node, or -1. Only the given branches are looked for.
        """
        cdef int* branch = ints(branches)
        cdef int* owner = ints(owners)
        cdef int words = count // 64 + 1, first, size, i, v, row
        cdef vector[vector[Mask]] matrix = vector[vector[Mask]](count)
        cdef vector[Mask] hits
        cdef bint aligned
        for first in range(0, len(branches), 64):
            size, aligned = min(64, len(branches) - first), True
            self.scan(branch + first, size)
            hits.assign(count, 0)
            for v in range(<int>self.crossed.size()):
                if owner[v] >= 0:
                    hits[owner[v]] |= self.crossed[v]
            for i in range(size):
                aligned &= owner[branch[first + i]] == first + i
            for row in range(count):
                if not hits[row]:
                    continue
                matrix[row].resize(words, 0)
                if aligned:
                    matrix[row][first // 64] |= hits[row]
                    continue
                for i in range(size):
                    v = owner[branch[first + i]]
                    matrix[row][v // 64] |= (hits[row] >> i & 1) << v % 64
        rows = []
        cdef vector[unsigned char] raw
        for row in range(count):
            raw.resize(8 * matrix[row].size() + 1)
            for i in range(8 * <int>matrix[row].size()):
                raw[i] = matrix[row][i >> 3] >> 8 * (i & 7) & 0xFF
            rows.append(int.from_bytes(raw.data()[: raw.size() - 1], "little"))
            matrix[row].clear()
            matrix[row].shrink_to_fit()
        return rows

    def quadrants(self, array branches, int limit, int most, unsigned long long seed):
        """For up to `limit` crossing pairs, up to `most` taxa from each of the four overlaps.

        Each of the branches is paired with a few that it crosses, from a random place on.
        """
        cdef int* branch = ints(branches)
        cdef int first, size, i, at, v, shift, total = self.crossed.size(), again
        cdef Mask wanted, hit
        found = []
        for first in range(0, len(branches), 64):
            if len(found) >= limit:
                break
            size = min(64, len(branches) - first)
            self.scan(branch + first, size)
            for again in range(2):
                wanted, shift = ~0ULL, draw(&seed, total)
                for at in range(total):
                    v = at + shift - total * (at + shift >= total)
                    hit = self.crossed[v] & wanted
                    self.crossed[v] &= ~hit
                    wanted &= ~hit
                    for i in range(size if hit else 0):
                        if hit >> i & 1:
                            found.append(self.overlaps(v, i, most, &seed))
        return found

    cdef list overlaps(self, int branch, int bit, int most, unsigned long long* seed):
        cdef vector[vector[int]] groups = vector[vector[int]](4)
        cdef vector[int] seen = vector[int](4, 0)
        cdef int tree = self.tree_of[branch], v, g, at
        cdef Paint paint
        for v in range(self.start[tree], self.start[tree + 1]):
            if self.taxon[v] < 0:
                continue
            paint = self.paint[self.taxon[v]]
            if (paint.inside | paint.outside) >> bit & 1:
                g = 2 * (branch <= v < self.end[branch]) + (paint.inside >> bit & 1)
                seen[g] += 1
                if seen[g] <= most:
                    groups[g].push_back(self.taxon[v])
                else:
                    at = draw(seed, seen[g])
                    if at < most:
                        groups[g][at] = self.taxon[v]
        return groups
