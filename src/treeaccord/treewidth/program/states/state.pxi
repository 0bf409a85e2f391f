# States and tables: the paper's coloured shadow supertrees, in corrected form.
#
# A table covers some edges of the display graph. Its *scope* is the vertices that have edges both
# in it and outside it: the paper's bag. It numbers those by *slots*, so that a set of them is a
# `Mask` of bits. A state says how a partial supertree for those edges looks from the scope:
#
# * The *shape* is the supertree cut down to the scope (the paper's T and rho).
# * *Taken* has, for each vertex, those that lie in directions which its arms use already.
# * The *hulls* say which soft vertices cover which stretches of each branch (the paper's phi).
#
# Taken and hulls do the work of the paper's colourings psi and gamma. Arms and soft vertices are
# defined in graph/_arms.pyx; in a binary tree every edge is an arm, and no vertex is soft.
#
# The steps' examples use this display graph, of the trees ab|cd and ac|bd:
#
#     a       c      a       b        The table of the edges ua and ub has the scope a, b, u
#      u --- v        x --- y         and one state. In its shape, a - u - b, the vertex u has
#     b       d      c       d        taken a and b: its third edge must leave in a new direction.

# Sorted splits, each stored as its side without the scope's first slot.
ctypedef Masks Shape

# Of one branch: the hulls on each successive piece, going from the stored side, with no two
# neighbours equal; and last, the hulls that end on it in a stop. Empty if no hull covers it.
ctypedef Masks Cover

ctypedef vector[Cover, Recycling[Cover]] Hulls

# How two sides' pieces interleave on one branch: the hulls of either side on each stretch.
ctypedef vector[pair[Mask, Mask], Recycling[pair[Mask, Mask]]] Cells


cdef cppclass State:
    Masks taken
    Hulls hulls  # For each split; none if there is no soft vertex in the scope.
    int origin  # Its number in the history.


cdef cppclass Group:  # The states of one shape.
    Shape shape
    vector[State] states


@cython.final
@cython.no_gc
cdef class Table:
    """All the states for some edges of the display graph."""

    cdef History history
    cdef Mask slots
    cdef vector[int] vertex, unprocessed  # By slot: which it is, and how many edges it has outside.
    cdef vector[Group] groups
    cdef readonly int size, scope_size
    cdef long long bytes

    cdef inline int slot_of(self, int vertex) noexcept:
        """-1 if the vertex is not in the scope."""
        cdef Mask rest = self.slots
        cdef int slot = rest.pop()
        while slot >= 0 and self.vertex[slot] != vertex:
            slot = rest.pop()
        return slot

    def scope(self):
        cdef Mask rest = self.slots
        vertices = []
        while rest:
            vertices.append(self.vertex[rest.pop()])
        return vertices

    def __dealloc__(self):
        cdef size_t at, i
        self.history.bytes -= self.bytes
        for at in range(self.groups.size()):
            for i in range(self.groups[at].states.size()):
                self.history.release(self.groups[at].states[i].origin)
