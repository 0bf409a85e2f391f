"""The kernel behind the concordance factors of Minh, Hahn and Lanfear (2020).

A branch with no polytomy at either end parts four subtrees, AB|CD. A tree is *decisive* for it if
it has a taxon of each. It may then have AB|CD, AC|BD, BC|AD, or none of them.
"""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._compare cimport Span, joined
from treeaccord.trees._ints cimport ints, new_ints

cdef enum:  # The counts of each branch.
    DECISIVE, AB, AC, BC, COUNTS


cdef class Clades:
    """Tells in constant time whether some leaves are a clade of one tree (Day 1985)."""

    cdef vector[int] longest_from, longest_to
    cdef vector[Span] partner  # For each leaf of the other tree, the rank of the same leaf here.

    def __init__(self, array parents, array links, int other_size):
        cdef int n = len(parents), rank = n, v
        cdef int* parent = ints(parents)
        cdef int* link = ints(links)
        cdef vector[Span] span = vector[Span](n, Span(n, -1, 0))
        self.partner.resize(other_size, Span(n, -1, 0))
        self.longest_from.resize(n, 0)
        self.longest_to.resize(n, 0)
        for v in range(n - 1, 0, -1):
            if link[v] >= 0:
                rank -= 1
                span[v] = self.partner[link[v]] = Span(rank, rank, 1)
            span[parent[v]] = joined(span[parent[v]], span[v])
            self.longest_from[span[v].low] = self.longest_to[span[v].high] = span[v].count

    cdef bint has(self, Span span) noexcept:
        return span.high - span.low + 1 == span.count and (
            self.longest_from[span.low] == span.count or self.longest_to[span.high] == span.count
        )


def linked(array taxa, array other_taxa, array scratch):
    """For each leaf, the other tree's leaf with its taxon; else -1. `scratch` is by taxon."""
    cdef int* taxon = ints(taxa)
    cdef int* other_taxon = ints(other_taxa)
    cdef int* place = ints(scratch)
    cdef array links = new_ints(len(taxa))
    cdef int v
    for v in range(len(other_taxa)):
        if other_taxon[v] >= 0:
            place[other_taxon[v]] = v
    for v in range(len(taxa)):
        links.data.as_ints[v] = place[taxon[v]] if taxon[v] >= 0 else -1
    return links


def add_factors(array totals, ballot, array links, array whole_parents):
    """Add one tree to four counts for each node of the whole reference: decisive, AB, AC and BC.

    The counts mean nothing beside a polytomy.
    """
    cdef int n = ballot.shown.size, v, p, a, b, c, at
    cdef int* total = ints(totals)
    cdef int* parent = ints(ballot.shown.parent)
    cdef int* origin = ints(ballot.origin)
    cdef int* whole_parent = ints(whole_parents)
    cdef Clades tree = Clades(ballot.tree.parent, links, n)
    cdef Span nothing = Span(len(links), -1, 0), rest
    cdef vector[Span] below = tree.partner
    cdef vector[Span] above = vector[Span](n, nothing), left = vector[Span](n, nothing)
    cdef vector[int] following = vector[int](n, 0), first = vector[int](n, 0)
    for v in range(n - 1, 0, -1):
        p = parent[v]
        above[v], following[v], first[p] = below[p], first[p], v
        below[p] = joined(below[p], below[v])
    for v in range(1, n):
        p = parent[v]
        above[v] = joined(joined(above[v], left[p]), above[p])
        left[p] = joined(left[p], below[v])
        if not first[v] or whole_parent[origin[v]] != origin[p]:
            continue
        a, b = first[v], following[first[v]]
        c = following[v] if first[p] == v else first[p]
        rest = above[p]
        if not p:
            # The root has no branch above it, so D is its third child.
            if not following[following[1]] or following[following[following[1]]]:
                continue
            rest = below[1 + following[1] + following[following[1]] - v - c]
        at = COUNTS * origin[v]
        total[at + DECISIVE] += 1
        if tree.has(below[v]) or tree.has(above[v]):
            total[at + AB] += 1
        if tree.has(joined(below[a], below[c])) or tree.has(joined(below[b], rest)):
            total[at + AC] += 1
        if tree.has(joined(below[b], below[c])) or tree.has(joined(below[a], rest)):
            total[at + BC] += 1
