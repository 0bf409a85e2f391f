# How each state arose, kept for as long as steps/reconstruct.pxi may need it.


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

    cdef int record(self, Shape& shape, vector[Cells]& cells, int one, int other) noexcept:
        """Note that two states gave a new one in the latest step. Returns its origin's number."""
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
        """Take one user from an origin. If that was the last, free it and release its sources."""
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
    return ORIGIN_BYTES + origin.shape.size() * sizeof(Mask) + origin.cells.size() * CELLS_BYTES
