"""The heaviest agreement subtree of two unrooted binary trees on the same taxa.

It is the table of Steel and Warnow (1993), made sparse. The first tree is rooted anywhere. Each of
its clades is held only against the second tree cut down to that clade's taxa, so the work is the
sum of the clades' sizes. Whichever node of the first tree is the top of the answer, its table has
that answer, as the second tree rooted on some branch.
"""
from cpython.array cimport array
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints

from treeaccord.limits import checkpoint


cdef struct Best:
    double weight
    int subtree  # A taxon t as ~t, or else a place in `joins`. Unused if the weight is 0.


cdef struct Entry:
    # For one node of the second tree, as cut down: the best with what is below its branch, with
    # what is above, and with all of it rooted on that branch.
    Best below, above, whole
    int parent, taxon


cdef struct View:
    # Where a node falls in the table of one child clade: `at` is the top of that clade's taxa below
    # it or, if there are none, the node on whose branch it would hang.
    int at
    bint inside


cdef enum:
    LONG_TABLE = 200

cdef Best NOTHING = Best(0, 0)


cdef inline Best larger(Best one, Best other) noexcept:
    return other if other.weight > one.weight else one


cdef class Agreement:
    """The tables for one pair of trees, which can be filled again with other weights."""

    cdef vector[pair[int, int]] joins
    cdef vector[vector[Entry]] tables  # Of the clades that wait for their parent.
    cdef vector[View] left_view, right_view
    cdef vector[int] second_child
    cdef vector[Entry] left, right
    cdef object second

    def __init__(self, second):
        """`second` is the second tree's `Restrictor`, rooted with two children at each node."""
        self.second = second

    def heaviest(self, array taxa, array weights):
        """The best subtree's weight and taxa. `taxa` is of the first tree, rooted likewise."""
        cdef int* taxon = ints(taxa)
        cdef int v
        cdef Best best = NOTHING, leaf
        cdef Entry entry
        self.joins.clear()
        self.tables.clear()
        for v in range(len(taxa) - 1, -1, -1):
            if taxon[v] >= 0:
                leaf = Best(weights.data.as_doubles[taxon[v]], ~taxon[v])
                self.tables.push_back(vector[Entry](1, Entry(leaf, NOTHING, leaf, -1, taxon[v])))
            else:
                self.combine()
        for entry in self.tables.back():
            best = larger(best, entry.whole)
        return best.weight, self.taxa_of(best)

    cdef int combine(self) except -1:
        """Replace the tables of the last two clades by that of their parent."""
        cdef vector[int] wanted
        cdef Entry entry
        cdef array parents, taxa
        cdef int v, n, p, one, other
        self.left.swap(self.tables.back())
        self.tables.pop_back()
        self.right.swap(self.tables.back())
        for entry in self.left:
            wanted.push_back(entry.taxon)
        for entry in self.right:
            wanted.push_back(entry.taxon)
        (parents, taxa), _ = self.second.induce(copy_ints(wanted))
        n = len(parents)
        if n > LONG_TABLE:
            checkpoint()
        self.tables.back().resize(n)
        cdef Entry* table = self.tables.back().data()
        self.second_child.assign(n, -1)
        for v in range(n):
            p = ints(parents)[v]
            table[v].parent, table[v].taxon = p, ints(taxa)[v]
            if v and v != p + 1:
                self.second_child[p] = v
        self.look_into(table, n, self.left, self.left_view)
        self.look_into(table, n, self.right, self.right_view)

        # A rooted subtree is named by a node v: 2v is what is below its branch, 2v + 1 the rest.
        for v in range(n - 1, -1, -1):
            table[v].below = larger(self.left_side(2 * v), self.right_side(2 * v))
            if table[v].taxon < 0:
                one, other = v + 1, self.second_child[v]
                table[v].below = self.fork(table, table[v].below, 2 * one, 2 * other)
        table[0].above, table[0].whole = NOTHING, table[0].below
        for v in range(1, n):
            p = table[v].parent
            other = self.second_child[p] if v == p + 1 else p + 1
            table[v].above = larger(self.left_side(2 * v + 1), self.right_side(2 * v + 1))
            table[v].above = self.fork(table, table[v].above, 2 * other, 2 * p + 1)
            table[v].whole = larger(
                self.left[self.left_view[v].at].whole, self.right[self.right_view[v].at].whole
            )
            table[v].whole = self.fork(table, table[v].whole, 2 * v, 2 * v + 1)
        return 0

    cdef void look_into(
        self, Entry* table, int n, vector[Entry]& child, vector[View]& view
    ) noexcept:
        """Find where each node falls in a child's table, which has its leaves in the same order."""
        cdef int v, p, leaf = child.size() - 1
        view.assign(n, View(0, False))
        for v in range(n - 1, -1, -1):
            while leaf > 0 and child[leaf].taxon < 0:
                leaf -= 1
            if leaf >= 0 and table[v].taxon >= 0 and table[v].taxon == child[leaf].taxon:
                view[v] = View(leaf, True)
                leaf -= 1
            p = table[v].parent
            if v and view[v].inside:
                view[p] = View(child[view[v].at].parent if view[p].inside else view[v].at, True)
        for v in range(1, n):
            if not view[v].inside:
                view[v].at = view[table[v].parent].at

    cdef inline Best left_side(self, int side) noexcept:
        return seen(self.left, self.left_view[side >> 1], side & 1)

    cdef inline Best right_side(self, int side) noexcept:
        return seen(self.right, self.right_view[side >> 1], side & 1)

    cdef inline Best fork(self, Entry* table, Best best, int one, int other) noexcept:
        """For a subtree that forks into two: the best within either, or with a clade in each."""
        cdef Best a = self.left_side(one), b = self.right_side(other)
        cdef Best c = self.left_side(other), d = self.right_side(one)
        best = larger(best, table[one >> 1].above if one & 1 else table[one >> 1].below)
        best = larger(best, table[other >> 1].above if other & 1 else table[other >> 1].below)
        if c.weight + d.weight > a.weight + b.weight:
            a, b = c, d
        if a.weight > 0 and b.weight > 0 and a.weight + b.weight > best.weight:
            self.joins.push_back(pair[int, int](a.subtree, b.subtree))
            return Best(a.weight + b.weight, self.joins.size() - 1)
        return best

    cdef list taxa_of(self, Best best):
        found, todo = [], [best.subtree] if best.weight > 0 else []
        while todo:
            subtree = todo.pop()
            if subtree < 0:
                found.append(~subtree)
            else:
                todo += self.joins[subtree]
        return found


cdef inline Best seen(vector[Entry]& child, View view, bint above) noexcept:
    if view.inside:
        return child[view.at].above if above else child[view.at].below
    return child[view.at].whole if above else NOTHING
