from cpython.array cimport array
from libcpp.vector cimport vector


cdef struct Span:
    # Some leaves, by their ranks from left to right in one tree: the first, the last, how many.
    int low, high, count


cdef inline Span joined(Span one, Span other) noexcept:
    return Span(min(one.low, other.low), max(one.high, other.high), one.count + other.count)


cdef class Ancestry:
    cdef array parents, taxa
    cdef int* parent
    cdef vector[int] node_of
    cdef vector[vector[int]] least  # least[j][b]: over the 2**j blocks from block b on

    cdef int common_ancestor(self, int u, int v) noexcept
    cdef int leaf(self, int taxon) noexcept
