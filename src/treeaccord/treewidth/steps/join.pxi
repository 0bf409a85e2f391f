# The join step: glue two partial supertrees along their common shape.
#
# Only vertices of both scopes have edges on both sides, so only their rules need checking. The
# paper asks for disjoint colourings, which those vertices always violate.


cdef int unite_scopes(Table one, Table other, Arms arms, Table table, Step* step) except -1:
    """The first table's vertices keep their slots, and the second's get free ones."""
    cdef Mask rest = other.slots, ours
    cdef int theirs, slot
    table.slots, table.vertex, table.unprocessed = one.slots, one.vertex, one.unprocessed
    step.slot_of.resize(other.vertex.size())
    while rest:
        theirs, ours = rest.pop(), one.slots
        slot = ours.pop()
        while slot >= 0 and one.vertex[slot] != other.vertex[theirs]:
            slot = ours.pop()
        if slot >= 0:
            table.unprocessed[slot] += other.unprocessed[theirs] - arms.degree(one.vertex[slot])
        else:
            slot = (~table.slots).first()
            if slot < 0:
                raise Outgrown(f"a table has more than {SLOTS} vertices")
            table.slots.add(slot)
            table.vertex.resize(max(<int>table.vertex.size(), slot + 1))
            table.unprocessed.resize(table.vertex.size())
            table.vertex[slot], table.unprocessed[slot] = other.vertex[theirs], other.unprocessed[theirs]
        step.slot_of[theirs] = slot
        step.part[1].add(slot)
    step.part[0] = one.slots
    return 0


cdef void move_to_slots(Table table, Step* step, int rows, vector[Group]& moved) noexcept:
    """The second table's states, in the slots that the step gives them."""
    cdef Group* old
    cdef Group* new
    cdef Cover* cover
    cdef Mask rest, side
    cdef int group, at, i, j, slot
    moved.resize(table.groups.size())
    for group in range(<int>moved.size()):
        old, new = &table.groups[group], &moved[group]
        new.shape = old.shape
        for i in range(<int>new.shape.size()):
            new.shape[i] = renamed(old.shape[i], step.slot_of)
        project(new.shape, step.part[1])
        new.states.resize(old.states.size())
        for at in range(<int>old.states.size()):
            new.states[at].origin, rest = old.states[at].origin, table.slots
            new.states[at].taken.assign(rows, NONE)
            while rest:
                slot = rest.pop()
                new.states[at].taken[step.slot_of[slot]] = renamed(old.states[at].taken[slot], step.slot_of)
            new.states[at].hulls.resize(old.states[at].hulls.size())
            for i in range(<int>old.states[at].hulls.size()):
                side = renamed(old.shape[i], step.slot_of)
                cover = &new.states[at].hulls[place_of(new.shape, stored(side, step.part[1]))]
                cover[0] = old.states[at].hulls[i]
                for j in range(<int>cover.size()):
                    cover[0][j] = renamed(cover[0][j], step.slot_of)
                if side.has(step.part[1].first()):
                    flip(cover[0])


@cython.final
cdef class Joining:
    cdef Introducing introducing
    cdef Forgetting forgetting
    cdef Budget budget
    cdef vector[Group] moved
    cdef map[Shape, int] group_of
    cdef Shape projected
    cdef vector[Masks] their_rows
    cdef Masks our_rows, taken
    cdef vector[Hulls] our_ways
    cdef vector[vector[Hulls]] their_ways
    cdef vector[vector[pair[Cover, Cells]]] options
    cdef vector[int] choice
    cdef Hulls hulls
    cdef vector[Cells] cells
    cdef Cells walk

    cdef int join(self, Table one, Table other, Step* step, int rows) except -1:
        cdef int at
        cdef Shape* shape
        cdef map[Shape, int].iterator found
        move_to_slots(other, step, rows, self.moved)
        self.group_of.clear()
        for at in range(<int>self.moved.size()):
            self.group_of[self.moved[at].shape] = at
        self.introducing.introduce(one, self.moved, step.part[1])
        for at in range(<int>self.introducing.shapes.size()):
            shape = &self.introducing.shapes[at].first
            self.projected = shape[0]
            project(self.projected, step.part[1])
            found = self.group_of.find(self.projected)
            if found != self.group_of.end():
                self.forgetting.turn_to(shape[0])
                self.pair_states(
                    &one.groups[self.introducing.shapes[at].second],
                    &self.moved[dereference(found).second], shape[0], step, rows,
                )
        return 0

    cdef int pair_states(self, Group* ours, Group* theirs, Shape& shape, Step* step, int rows) except -1:
        cdef int i, j, row, a, b
        cdef State* one
        cdef State* other
        self.their_rows.resize(theirs.states.size())
        self.their_ways.resize(theirs.states.size())
        for j in range(<int>theirs.states.size()):
            self.their_ways[j].clear()
            self.their_rows[j] = theirs.states[j].taken
            if step.part[1] != step.scope:
                widen(self.their_rows[j], shape, step.scope)
        self.taken.resize(rows)
        for i in range(<int>ours.states.size()):
            one = &ours.states[i]
            self.budget.spend(0, theirs.states.size())
            self.our_ways.clear()
            self.our_rows = one.taken
            self.our_rows.resize(rows)
            if step.part[0] != step.scope:
                widen(self.our_rows, shape, step.scope)
            for j in range(<int>theirs.states.size()):
                other = &theirs.states[j]
                for row in range(rows):
                    if self.our_rows[row] & self.their_rows[j][row]:
                        break  # Two arms of one vertex would leave in the same direction.
                    self.taken[row] = self.our_rows[row] | self.their_rows[j][row]
                else:
                    if not one.hulls.size() and not other.hulls.size():
                        self.hulls.assign(shape.size() * self.forgetting.keeps_hulls, Cover())
                        self.cells.clear()
                        self.forgetting.add(self.taken, self.hulls, self.cells, one.origin, other.origin)
                        continue
                    if not self.our_ways.size():
                        spread(one.hulls, ours.shape, step.part[0], shape, step.scope, self.our_ways, self.budget)
                    if not self.their_ways[j].size():
                        spread(other.hulls, theirs.shape, step.part[1], shape, step.scope, self.their_ways[j], self.budget)
                    for a in range(<int>self.our_ways.size()):
                        for b in range(<int>self.their_ways[j].size()):
                            self.unite_hulls(self.our_ways[a], self.their_ways[j][b], one.origin, other.origin)
        return 0

    cdef int unite_hulls(self, Hulls& ours, Hulls& theirs, int one, int other) except -1:
        """A state for each way to lay one side's hulls over the other's, on all the branches."""
        cdef int m = ours.size(), at
        self.budget.spend(0)
        self.options.resize(m)
        self.hulls.resize(m)
        self.cells.resize(m)
        for at in range(m):
            self.options[at].clear()
            if not ours[at].size() and not theirs[at].size():
                self.options[at].resize(1)
                continue
            overlay(ours[at], theirs[at], 0, 0, stops(ours[at]), stops(theirs[at]), self.walk, self.options[at])
            if not self.options[at].size():
                return 0
        self.choice.assign(m, 0)
        while True:
            for at in range(m):
                self.hulls[at] = self.options[at][self.choice[at]].first
                self.cells[at] = self.options[at][self.choice[at]].second
            self.forgetting.add(self.taken, self.hulls, self.cells, one, other)
            at = 0
            while at < m and self.choice[at] + 1 == <int>self.options[at].size():
                self.choice[at] = 0
                at += 1
            if at == m:
                return 0
            self.choice[at] += 1
