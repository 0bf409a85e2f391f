# Forget: cut the states down to the vertices that still have edges to come.
#
# Branches that lead to no such vertex are dropped, with all that lies on them: later vertices can
# use a fresh branch. A state is dropped too if another *beats* it, by leaving room for everything
# that it does.
#
# Joining the edge xa to a - u - b gives the six shapes of introduce.pxi, and completes a. Without
# a, three of them become x - u - b:
#
#     x was                        u has taken    x has taken
#     hung from u                  b              u, b
#     on the branch to a           b, x           nothing
#     hung from the branch to a    b, x           u, b           Beaten by either of the others.
#
# So the table has five states.


@cython.final
cdef class Forgetting:
    """Takes the states of one step as they are made, and keeps their projections in a table."""

    cdef History history
    cdef Budget budget
    cdef Table table
    cdef Step* step
    cdef bint keeps_hulls
    cdef map[Shape, int] group_of
    cdef Shape shape, projected
    cdef vector[Link] path
    cdef State state
    cdef int group

    cdef void begin(self, Table table, Arms arms) noexcept:
        """Start on the table of the latest step: its complete vertices leave its scope."""
        cdef Mask rest = table.slots
        cdef int slot
        self.table, self.step = table, &self.history.steps.back()
        self.keeps_hulls = False
        self.step.scope = table.slots
        while rest:
            slot = rest.pop()
            if table.unprocessed[slot]:
                self.step.kept.add(slot)
                table.scope_size += 1
                if arms.soft[table.vertex[slot]]:
                    self.keeps_hulls = True
            elif table.vertex[slot] < arms.taxa:
                self.step.taxa.push_back(pair[int, int](slot, table.vertex[slot]))
        table.slots = self.step.kept
        self.group_of.clear()

    cdef void turn_to(self, Shape& shape) noexcept:
        """The states that follow have this shape."""
        self.shape = self.projected = shape
        if self.step.kept != self.step.scope:
            project(self.projected, self.step.kept)
        self.group = -1

    cdef int add(
        self, Masks& taken, Hulls& hulls, vector[Cells]& cells, int one, int other
    ) except -1:
        """Cut down a state with the origins `one` and `other`, and keep it unless it is beaten."""
        cdef Mask kept = self.step.kept
        cdef State* state = &self.state
        cdef int at
        state.taken.assign(taken.size(), NONE)
        for at in range(<int>taken.size()):
            if kept.has(at):
                state.taken[at] = taken[at] & kept
        cdef size_t covers = self.projected.size() if self.keeps_hulls else 0
        state.hulls.resize(covers)
        for at in range(<int>covers):
            find_path(self.shape, self.step.scope, kept, self.projected[at], self.path)
            fuse(hulls, self.path, kept, state.hulls[at])

        cdef vector[State]* rivals = self.rivals()
        self.budget.spend(self.table.size + 1, 1 + rivals.size())
        for at in range(<int>rivals.size()):
            if beats(&rivals[0][at], state):
                return 0
        for at in range(<int>rivals.size() - 1, -1, -1):
            if beats(state, &rivals[0][at]):
                self.history.release(rivals[0][at].origin)
                rivals.erase(rivals.begin() + at)
                self.count(-1)
        state.origin = -1  # An edge that forgets no taxon leaves nothing to rebuild.
        if one >= 0 or other >= 0 or self.step.taxa.size() or self.step.part[0]:
            state.origin = self.history.record(self.shape, cells, one, other)
        rivals.push_back(state[0])
        self.count(1)
        return 0

    cdef vector[State]* rivals(self) noexcept:
        """The table's states of the shape at hand."""
        cdef vector[Group]* groups = &self.table.groups
        if self.group < 0:
            self.group = dereference(
                self.group_of.insert(pair[Shape, int](self.projected, groups.size())).first
            ).second
        if self.group == <int>groups.size():
            groups.resize(self.group + 1)
            groups.back().shape = self.projected
        return &groups[0][self.group].states

    cdef inline void count(self, int states) noexcept:
        cdef long long size = (self.state.taken.size() + 2 * self.projected.size()) * sizeof(Mask)
        size += STATE_BYTES + COVER_BYTES * self.state.hulls.size()
        self.table.size += states
        self.table.bytes += states * size
        self.history.bytes += states * size


cdef inline bint beats(State* one, State* other) noexcept:
    cdef size_t at
    for at in range(one.taken.size()):
        if one.taken[at] & ~other.taken[at]:
            return False
    for at in range(one.hulls.size()):
        if not no_worse(one.hulls[at], other.hulls[at]):
            return False
    return True
