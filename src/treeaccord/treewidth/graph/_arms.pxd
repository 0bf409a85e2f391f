from cpython.array cimport array
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

cdef enum:
    ARMS = 5  # The most of one vertex that the look-ahead uses.


cdef struct Arm:
    # The taxa behind it: a range of its tree's leaves, or everything but that range.
    int low, high
    bint outside
    int far_end


cdef cppclass SharedLeaves:
    # The taxa of two trees, as a wavelet matrix: it counts those in two ranges in O(log n).
    vector[int] first, second  # For each tree, how many of them come before each leaf.
    vector[int] places  # In the first tree's order, their places in the second.
    vector[vector[int]] zeros


cdef class Arms:
    cdef int taxa, most  # `most` is the most arms of any vertex.
    cdef bint strict, binary
    cdef vector[int] first_edge, neighbour
    cdef vector[char] soft
    cdef vector[int] tree_of, first_arm
    cdef vector[Arm] arm
    cdef vector[vector[int]] leaves
    cdef vector[vector[pair[int, int]]] places  # For each taxon, its trees and its place in each.
    cdef unordered_map[long long, SharedLeaves] shared

    cdef void add_tree(self, array parents, array labels, vector[vector[int]]& around) noexcept
    cdef int degree(self, int vertex) noexcept
    cdef int count(self, int vertex) noexcept
    cdef bint is_arm(self, int vertex, int far_end) noexcept
    cdef bint in_one_tree(self, int one, int other) noexcept
    cdef int place(self, int taxon, int tree) noexcept
    cdef int overlaps(self, int one, int other) noexcept
    cdef SharedLeaves* shared_leaves(self, int tree, int other) noexcept
