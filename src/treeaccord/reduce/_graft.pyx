"""The kernel that adds nodes to a supertree, for `graft.py`, which gives the idea."""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints


cdef class Growing:
    """A supertree as parents and taxa, in any order. Its first nodes keep their numbers."""

    cdef vector[int] parent, taxon, place

    def __init__(self, array parents, array taxa):
        self.parent, self.taxon = parents, taxa

    def tree(self):
        return copy_ints(self.parent), copy_ints(self.taxon)

    def begin(self, int size):
        """Start on a tree of so many nodes, none of which has a place in the supertree yet."""
        self.place.assign(size, -1)

    def put(self, int node, int place):
        self.place[node] = place

    cpdef int subdivide(self, int node) noexcept:
        """A new node just above this one."""
        self.parent.push_back(self.parent[node])
        self.taxon.push_back(-1)
        self.parent[node] = self.parent.size() - 1
        return self.parent[node]

    def put_skeleton(self, tree, skeleton, theirs, array matches, array origins, int first):
        """Place the nodes of `tree` that lead to shared taxa, making room along each path.

        `skeleton` and `theirs` are the two trees on those taxa, each with its nodes' old numbers.
        """
        cdef int* parent = ints(tree.parent)
        cdef int* fork = ints(skeleton[0].parent)
        cdef int* in_tree = ints(skeleton[1])
        cdef int* their_parent = ints(theirs[0].parent)
        cdef int* their_taxon = ints(theirs[0].taxon)
        cdef int* was = ints(theirs[1])
        cdef int* origin = ints(origins)
        cdef array ends = theirs[0].ends()
        cdef int node, at, lower, step, size = skeleton[0].size
        cdef bint rises
        cdef vector[int] path
        for node in range(1, size):
            if self.place[in_tree[node]] >= 0:
                continue
            # `at` has the same split in the supertree, and `lower` is its branch's lower end.
            if fork[node]:
                at = ints(matches)[node]
                lower = max(was[at], was[their_parent[at]])
            else:
                at, lower = ints(ends)[1], first
            rises = lower == was[at]
            if their_taxon[at] < 0 and ints(ends)[at + 1] == ints(ends)[at]:
                at += 1  # The supertree's old root, which is on the path and not at its end.
            self.place[in_tree[node]] = origin[was[at]]
            path.clear()
            step = parent[in_tree[node]]
            while step != in_tree[fork[node]]:
                path.push_back(step)
                step = parent[step]
            for at in range(<int>path.size()):
                step = path[path.size() - 1 - at] if rises else path[at]
                self.place[step] = self.subdivide(origin[lower])

    def add_the_rest(self, array parents, array taxa, int top):
        """Hang each node that has no place below its parent, and a root without one below `top`."""
        cdef int node, above
        for node in range(len(parents)):
            if self.place[node] < 0:
                above = self.place[ints(parents)[node]] if node else top
                self.place[node] = self.parent.size()
                self.parent.push_back(above)
                self.taxon.push_back(ints(taxa)[node])
