from cpython.array cimport array
from libcpp.vector cimport vector


cdef class Ancestry:
    cdef array parents, taxa
    cdef int* parent
    cdef vector[int] node_of
    cdef vector[vector[int]] least  # least[j][b]: over the 2**j blocks from block b on

    cpdef int common_ancestor(self, int u, int v) noexcept
    cdef int leaf(self, int taxon) noexcept
