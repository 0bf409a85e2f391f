# Ends a step before it exhausts the machine.

cdef long long MOST_BYTES = 3LL << 30

cdef enum:
    WORK_PER_CHECKPOINT = 4096
    # Rough sizes, beyond the masks that are counted exactly.
    STEP_BYTES = 50
    COVER_BYTES = 60
    ORIGIN_BYTES = 100
    CELLS_BYTES = 100
    STATE_BYTES = 200


@cython.final
cdef class Budget:
    """How many states a table may have, and how much work a run has done and may do."""

    cdef History history
    cdef long long states, work, most_work, polled

    cdef inline int spend(self, long long held, long long work) except -1:
        """Count work, given the size of the table or list that it adds to."""
        if held > self.states:
            raise Outgrown(f"a table outgrew the budget of {self.states:,} states")
        self.work += work
        if self.work - self.polled >= WORK_PER_CHECKPOINT:
            self.polled = self.work
            checkpoint()
            if self.work > self.most_work:
                raise Outgrown("the dynamic program's budget was used up")
            if self.history.bytes > MOST_BYTES:
                raise LimitError(f"the tables outgrew the budget of {MOST_BYTES >> 30} GB")
        return 0
