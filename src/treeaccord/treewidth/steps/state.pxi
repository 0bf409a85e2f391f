# States and tables: the paper's coloured shadow supertrees, in corrected form.
#
# A table covers some edges of the display graph. Its *scope* is the vertices that have edges both
# in it and outside it, and it gives each of those a *slot*. A state says how a partial supertree
# looks from the scope:
#
# * The *shape* is the supertree projected on the scope (the paper's T and rho).
# * *Taken* has, for each slot, those that lie in directions which its arms use already.
# * The *hulls* say which soft vertices cover which stretches of each branch (the paper's phi).
#
# Taken and hulls do the work of the paper's colourings psi and gamma.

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
    int origin


cdef cppclass Group:
    Shape shape
    vector[State] states


cdef cppclass Step:
    # One transition, as far as reconstruction needs it.
    Mask scope, kept  # Before and after forgetting.
    Mask part[2]  # The scopes of the tables that were joined.
    vector[int] slot_of  # For each slot of the second table, the one that it has here.
    vector[pair[int, int]] taxa  # The slot and number of each taxon that was forgotten.


cdef cppclass Origin:
    # How a state arose: its shape and cells before forgetting, and the states that were joined.
    int step, users
    int source[2]  # -1 where there is nothing to rebuild.
    Shape shape
    vector[Cells] cells


@cython.final
cdef class History:
    """The origins of the states that are alive, and of the states that those came from."""

    cdef deque[Step] steps
    cdef deque[Origin] origins
    cdef vector[int] free, doomed
    cdef long long bytes

    cdef int record(self, const Shape& shape, const vector[Cells]& cells, int one, int other) noexcept:
        """An origin in the latest step."""
        cdef int at = self.origins.size()
        if self.free.size():
            at = self.free.back()
            self.free.pop_back()
        else:
            self.origins.resize(at + 1)
        cdef Origin* origin = &self.origins[at]
        origin.step, origin.users = self.steps.size() - 1, 1
        origin.shape, origin.cells = shape, cells
        origin.source[0], origin.source[1] = one, other
        for source in (one, other):
            if source >= 0:
                self.origins[source].users += 1
        self.bytes += size_of(origin)
        return at

    cdef void release(self, int at) noexcept:
        cdef Origin* origin
        self.doomed.push_back(at)
        while self.doomed.size():
            at = self.doomed.back()
            self.doomed.pop_back()
            if at >= 0:
                origin = &self.origins[at]
                origin.users -= 1
                if not origin.users:
                    self.bytes -= size_of(origin)
                    self.free.push_back(at)
                    self.doomed.push_back(origin.source[0])
                    self.doomed.push_back(origin.source[1])


cdef inline long long size_of(Origin* origin) noexcept:
    return 100 + origin.shape.size() * sizeof(Mask) + origin.cells.size() * 100


@cython.final
@cython.no_gc
cdef class Table:
    cdef History history
    cdef Mask slots
    cdef vector[int] vertex, unprocessed  # By slot: which it is, and how many edges it has outside.
    cdef vector[Group] groups
    cdef readonly int size
    cdef long long bytes

    def scope(self):
        """Its vertices, each with the number of its edges that are not in this table."""
        cdef Mask slots = self.slots
        cdef int slot
        found = {}
        while slots:
            slot = slots.pop()
            found[self.vertex[slot]] = self.unprocessed[slot]
        return found

    def __dealloc__(self):
        cdef size_t at, i
        self.history.bytes -= self.bytes
        for at in range(self.groups.size()):
            for i in range(self.groups[at].states.size()):
                self.history.release(self.groups[at].states[i].origin)
