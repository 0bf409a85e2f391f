"""The kernel that measures how far a tree has moved each taxon from its place in the reference.

In the tree, a leaf joins two or more subtrees. The nearest leaf of each is a *neighbour*. In the
reference, the leaf's own node lies so many branches off the paths between those neighbours. That
is zero for every leaf if the two trees are compatible. A leaf that a rogue has merely landed beside
keeps its other neighbour, and so gets little of the blame.
"""
from cpython.array cimport array
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from treeaccord.trees._compare cimport Ancestry
from treeaccord.trees._ints cimport ints

# A leaf is held as its distance, times STEP, plus its node in the reference. The nearest is then
# the least, and ties do not depend on how the tree was written.
ctypedef long long Leaf
cdef Leaf STEP = 1LL << 32, FAR = 1LL << 62


cdef class Distances:
    """Counts the branches between two nodes of a rooted tree, as if it were unrooted."""

    cdef Ancestry ancestry
    cdef vector[int] depth
    cdef bint root_is_no_node

    def __init__(self, array parents):
        cdef int* parent = ints(parents)
        cdef int v, children = 0
        self.ancestry = Ancestry(parents, array("i", [-1]) * len(parents))
        self.depth.resize(len(parents), 0)
        for v in range(1, len(parents)):
            self.depth[v] = self.depth[parent[v]] + 1
            if parent[v] == 0:
                children += 1
        self.root_is_no_node = children == 2

    cdef int between(self, int u, int v) noexcept:
        cdef int top = self.ancestry.common_ancestor(min(u, v), max(u, v))
        cdef int steps = self.depth[u] + self.depth[v] - 2 * self.depth[top]
        return steps - 1 if top == 0 and self.root_is_no_node else steps


def add_displacements(array sums, ballot, array links):
    """Add to each taxon's sum how far one tree, of four or more taxa, has moved it."""
    cdef int n = len(links), v, p, child, at, count, leaf, before, after
    cdef int* parent = ints(ballot.tree.parent)
    cdef int* link = ints(links)
    cdef int* taxon = ints(ballot.shown.taxon)
    cdef long long* totals = sums.data.as_longlongs
    cdef Leaf beside
    cdef Distances reference = Distances(ballot.shown.parent)
    cdef vector[Leaf] below = vector[Leaf](n, FAR), second = below, above = below
    cdef vector[int] following = vector[int](n, 0), first = vector[int](n, 0), around
    for v in range(n - 1, 0, -1):
        p = parent[v]
        following[v], first[p] = first[p], v
        if link[v] >= 0:
            below[v] = link[v]
        second[p] = min(second[p], max(below[p], below[v] + STEP))
        below[p] = min(below[p], below[v] + STEP)
    for v in range(n):
        if link[v] >= 0:
            continue
        # Twice each neighbour's node, plus 1 if it is a child of this very node.
        around.clear()
        if v:
            p = parent[v]
            beside = second[p] if below[p] == below[v] + STEP else below[p]
            above[v] = min(beside, above[p]) + STEP
            around.push_back(2 * (above[v] % STEP))
        child = first[v]
        while child:
            at = 2 * link[child] + 1 if link[child] >= 0 else 2 * (below[child] % STEP)
            around.push_back(at)
            child = following[child]
        # In preorder, a leaf meets the paths between the others on that between the two beside it.
        sort(around.begin(), around.end())
        count = around.size()
        for at in range(count):
            if around[at] & 1:
                leaf = around[at] // 2
                before, after = around[(at + count - 1) % count] // 2, around[(at + 1) % count] // 2
                totals[taxon[leaf]] += (
                    reference.between(leaf, before)
                    + reference.between(leaf, after)
                    - reference.between(before, after)
                ) // 2 - 1
