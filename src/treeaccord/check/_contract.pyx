"""The kernel that finds a maximal set of branches which a supertree can do without."""
from cpython.array cimport array
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport find, ints


cdef struct Bend:
    int one, other, next  # The two ends of a path, and the next that bends at the same node.


cdef class Needs:
    """The paths of a supertree that show the inputs' splits. Each must keep one of its branches."""

    cdef array parents, taxa
    cdef vector[int] limit  # The lowest top end of a path that goes straight up from a node.
    cdef vector[int] first_bend  # The paths that go up to a node and down again, as a list.
    cdef vector[Bend] bends

    def __init__(self, array parents, array taxa):
        self.parents, self.taxa = parents, taxa
        self.limit.resize(len(parents), -1)
        self.first_bend.resize(len(parents), -1)

    def add(self, array parents, array taxa, array origins, array matches):
        """Add the paths of an input, given the tree it induces and the splits that they share."""
        cdef int* parent = ints(parents)
        cdef int* taxon = ints(taxa)
        cdef int* origin = ints(origins)
        cdef int* match = ints(matches)
        cdef vector[int] tops
        cdef int v
        for v in range(1, len(parents)):
            if parent[v] == 0:
                tops.push_back(v)
        for v in range(1, len(parents)):
            if taxon[v] < 0 and match[v] >= 0 and (parent[v] or tops.size() > 2):
                self.limit[origin[v]] = max(self.limit[origin[v]], origin[parent[v]])
        if tops.size() == 2 and taxon[1] < 0 and taxon[tops[1]] < 0 and match[1] >= 0:
            self.bends.push_back(Bend(origin[1], origin[tops[1]], self.first_bend[origin[0]]))
            self.first_bend[origin[0]] = self.bends.size() - 1

    def spare(self):
        """The branches to contract: going up, each that is not the last one left on some path."""
        cdef int* parent = ints(self.parents)
        cdef int* taxon = ints(self.taxa)
        cdef int n = len(self.parents), v, child
        cdef vector[int] top = vector[int](n), end = vector[int](n)
        cdef vector[char] needed = vector[char](n, 0)
        spare = []
        for v in range(n):
            top[v], end[v] = v, v + 1
        for v in range(n - 1, -1, -1):
            self.cover_bends(v, parent, top, needed.data())
            child = v + 1
            while child < end[v]:
                if not needed[child]:
                    spare.append(child)
                    top[child] = v
                    self.limit[v] = max(self.limit[v], self.limit[child])
                child = end[child]
            if v:
                end[parent[v]] = max(end[parent[v]], end[v])
                needed[v] = taxon[v] >= 0 or self.limit[v] == parent[v]
        return spare

    cdef void cover_bends(self, int v, int* parent, vector[int]& top, char* needed) noexcept:
        """Of each path that bends at `v` and has only its two top branches left, keep one."""
        cdef vector[pair[int, int]] pairs
        cdef int b = self.first_bend[v], one, other
        while b >= 0:
            one, other = find(top, self.bends[b].one), find(top, self.bends[b].other)
            if parent[one] == v and parent[other] == v:
                pairs.push_back(pair[int, int](other, one))
            b = self.bends[b].next
        # In this order the earlier branch is settled, so the later one is kept only if it must be.
        sort(pairs.begin(), pairs.end())
        for ends in pairs:
            if not needed[ends.second]:
                needed[ends.first] = True
