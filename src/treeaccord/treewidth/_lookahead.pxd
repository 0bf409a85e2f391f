from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

ctypedef unsigned long long Mask

cdef enum:
    SLOTS = 64
    ARMS = 5


cdef struct Arm:
    # The taxa behind it: a range of its tree's leaves, or everything but that range.
    int low, high
    bint outside


cdef class Crossings:
    cdef vector[int] first, second
    cdef vector[vector[int]] zeros
    cdef int below(self, int low, int high, int bound) noexcept
    cdef bint overlap(self, Arm one, Arm other) noexcept


cdef class Lookahead:
    cdef readonly int taxa
    cdef bint enabled
    cdef list orders
    cdef dict crossings
    cdef vector[int] tree_of, first_arm
    cdef vector[Arm] arm
    cdef vector[unordered_map[int, int]] place
    cdef unordered_map[long long, int] known  # Recent results of `overlaps`.
    # For the scope in focus, by slot.
    cdef Mask taxon_slots
    cdef int arms[SLOTS]
    cdef Mask apart[SLOTS]
    cdef Mask meets[SLOTS][ARMS][ARMS]
    cdef Mask cached_scope
    cdef unordered_map[Mask, bint] cache

    cdef int relate(self, int s, int u, int t, int v) except -1
    cdef int overlaps(self, int u, int v, int rows, int columns) except -1
    cdef bint allows(self, Mask side, Mask scope) noexcept
    cdef bint solve(self, Mask side, Mask scope) noexcept
    cdef bint stay(self, int s, int i, Mask side, Mask scope, Mask* stays, Mask* crosses) noexcept
