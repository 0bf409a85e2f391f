# Join: from the tables of two sets of edges, make the table of all those edges.
#
# Each state stands for a partial supertree. Two can be glued together if they place their shared
# vertices alike, and no shared vertex has edges on the two sides that fold back onto each other.
#
# 1. Find the shapes on both scopes that cut down to a shape of each table (introduce.pxi).
# 2. For each, pair every state of the one shape with every state of the other.
# 3. Widen what each vertex has taken to whole directions of the new shape. Drop the pair if a
#    vertex has taken a direction on both sides. Otherwise it has now taken those of either.
# 4. If there are soft vertices, lay the two sides' hulls over each other (states/hulls.pxi).
# 5. Forget the vertices that now have all their edges (forget.pxi).
#
# Take the edges ua and ub of the graph in states/state.pxi. Their shapes are u - a, where u has
# taken a, and u - b, where it has taken b. Two shapes on a, b and u cut down to both:
#
#                          a
#                          |
#     a - u - b        u - + - b
#
# In the first, a and b lie in different directions from u. It becomes the one new state, in which
# u has taken both. In the second, either side has taken the direction of both a and b, so it goes.
#
# The paper asks for disjoint colourings instead of step 3, which shared vertices always violate.


cdef int unite_scopes(Table one, Table other, Arms arms, Table table, Step* step) except -1:
    """Give a new table both scopes. The first's vertices keep their slots."""
    cdef Mask rest = other.slots
    cdef int theirs, slot
    table.slots, table.vertex, table.unprocessed = one.slots, one.vertex, one.unprocessed
    step.slot_of.resize(other.vertex.size())
    while rest:
        theirs = rest.pop()
        slot = one.slot_of(other.vertex[theirs])
        if slot >= 0:
            table.unprocessed[slot] += other.unprocessed[theirs] - arms.degree(one.vertex[slot])
        else:
            slot = (~table.slots).first()
            if slot < 0:
                raise Outgrown(f"a table has more than {SLOTS} vertices")
            table.slots.add(slot)
            table.vertex.resize(max(<int>table.vertex.size(), slot + 1))
            table.unprocessed.resize(table.vertex.size())
            table.vertex[slot] = other.vertex[theirs]
            table.unprocessed[slot] = other.unprocessed[theirs]
        step.slot_of[theirs] = slot
        step.part[1].add(slot)
    step.part[0] = one.slots
    return 0


cdef void move_to_slots(Group* old, Mask old_scope, Step* step, int slots, Group* new) noexcept:
    """Copy a group of the second table into the slots that the step gives its vertices."""
    cdef State* state
    cdef Cover* cover
    cdef Mask rest, side
    cdef int at, split, i, slot
    new.shape = old.shape
    for split in range(<int>new.shape.size()):
        new.shape[split] = renamed(old.shape[split], step.slot_of)
    project(new.shape, step.part[1])
    new.states.resize(old.states.size())
    for at in range(<int>old.states.size()):
        state = &new.states[at]
        state.origin = old.states[at].origin
        state.taken.assign(slots, NONE)
        rest = old_scope
        while rest:
            slot = rest.pop()
            state.taken[step.slot_of[slot]] = renamed(old.states[at].taken[slot], step.slot_of)
        state.hulls.resize(old.states[at].hulls.size())
        for split in range(<int>state.hulls.size()):
            side = renamed(old.shape[split], step.slot_of)
            cover = &state.hulls[place_of(new.shape, stored(side, step.part[1]))]
            cover[0] = old.states[at].hulls[split]
            for i in range(<int>cover.size()):
                cover[0][i] = renamed(cover[0][i], step.slot_of)
            if side.has(step.part[1].first()):
                flip(cover[0])


@cython.final
cdef class Joining:
    """Joins two tables, "ours" and "theirs". Its vectors are scratch space that steps reuse."""

    cdef Introducing introducing
    cdef Forgetting forgetting
    cdef Budget budget
    cdef vector[Group] moved
    cdef map[Shape, int] group_of
    cdef Shape projected
    cdef Masks our_taken, taken
    cdef vector[Masks] their_taken  # For each of their states of the shape at hand.
    cdef vector[Hulls] our_ways  # In which a state's hulls can lie on the new shape.
    cdef vector[vector[Hulls]] their_ways
    cdef vector[vector[pair[Cover, Cells]]] options  # For each branch.
    cdef vector[int] choice
    cdef Hulls hulls
    cdef vector[Cells] cells
    cdef Cells walk

    cdef int join(self, Table ours, Table theirs, Step* step, int slots) except -1:
        """Step 1: find each new shape, with the group of either table that it cuts down to."""
        cdef int at
        cdef Shape* shape
        cdef Group* group
        cdef map[Shape, int].iterator found
        self.moved.resize(theirs.groups.size())
        self.group_of.clear()
        for at in range(<int>self.moved.size()):
            move_to_slots(&theirs.groups[at], theirs.slots, step, slots, &self.moved[at])
            self.group_of[self.moved[at].shape] = at
        self.taken.resize(slots)
        self.introducing.introduce(ours, self.moved, step.part[1])
        for at in range(<int>self.introducing.shapes.size()):
            shape = &self.introducing.shapes[at].first
            self.projected = shape[0]
            project(self.projected, step.part[1])
            found = self.group_of.find(self.projected)
            if found != self.group_of.end():
                group = &ours.groups[self.introducing.shapes[at].second]
                self.forgetting.turn_to(shape[0])
                self.pair_states(group, &self.moved[dereference(found).second], shape[0], step)
        return 0

    cdef int pair_states(self, Group* ours, Group* theirs, Shape& shape, Step* step) except -1:
        """Steps 2 and 3: go on with the pairs of states in which no direction is taken twice."""
        cdef int i, j, slot
        self.their_taken.resize(theirs.states.size())
        self.their_ways.resize(theirs.states.size())
        for j in range(<int>theirs.states.size()):
            self.their_ways[j].clear()
            self.their_taken[j] = theirs.states[j].taken
            if step.part[1] != step.scope:
                widen(self.their_taken[j], shape, step.scope)
        for i in range(<int>ours.states.size()):
            self.budget.spend(held=0, work=theirs.states.size())
            self.our_ways.clear()
            self.our_taken = ours.states[i].taken
            self.our_taken.resize(self.taken.size())
            if step.part[0] != step.scope:
                widen(self.our_taken, shape, step.scope)
            for j in range(<int>theirs.states.size()):
                for slot in range(<int>self.taken.size()):
                    if self.our_taken[slot] & self.their_taken[j][slot]:
                        break  # Two arms of one vertex would leave in the same direction.
                    self.taken[slot] = self.our_taken[slot] | self.their_taken[j][slot]
                else:
                    self.glue(ours, i, theirs, j, shape, step)
        return 0

    cdef inline int glue(
        self, Group* ours, int i, Group* theirs, int j, Shape& shape, Step* step
    ) except -1:
        """Step 4, for our state i and their state j: try each way to spread either's hulls."""
        cdef State* one = &ours.states[i]
        cdef State* other = &theirs.states[j]
        cdef vector[Hulls]* our_ways = &self.our_ways
        cdef vector[Hulls]* their_ways = &self.their_ways[j]
        cdef Mask scope = step.scope
        cdef size_t a, b
        if not one.hulls.size() and not other.hulls.size():
            if self.forgetting.keeps_hulls:
                self.hulls.assign(shape.size(), Cover())
            self.cells.clear()
            return self.forgetting.add(self.taken, self.hulls, self.cells, one.origin, other.origin)
        if not our_ways.size():
            spread(one.hulls, ours.shape, step.part[0], shape, scope, our_ways[0], self.budget)
        if not their_ways.size():
            spread(
                other.hulls, theirs.shape, step.part[1], shape, scope, their_ways[0], self.budget
            )
        for a in range(our_ways.size()):
            for b in range(their_ways.size()):
                self.unite_hulls(our_ways[0][a], their_ways[0][b], one.origin, other.origin)
        return 0

    cdef int unite_hulls(self, Hulls& ours, Hulls& theirs, int one, int other) except -1:
        """A state for each way to lay one side's hulls over the other's, on all the branches."""
        cdef int splits = ours.size(), at
        self.budget.spend(held=0, work=1)
        self.options.resize(splits)
        self.hulls.resize(splits)
        self.cells.resize(splits)
        for at in range(splits):
            self.options[at].clear()
            if not ours[at].size() and not theirs[at].size():
                self.options[at].resize(1)
                continue
            overlay(
                ours[at], theirs[at], 0, 0, stops(ours[at]), stops(theirs[at]), self.walk,
                self.options[at],
            )
            if not self.options[at].size():
                return 0
        self.choice.assign(splits, 0)
        while True:  # Through all the choices of an option for each branch, as an odometer counts.
            for at in range(splits):
                self.hulls[at] = self.options[at][self.choice[at]].first
                self.cells[at] = self.options[at][self.choice[at]].second
            self.forgetting.add(self.taken, self.hulls, self.cells, one, other)
            at = 0
            while at < splits and self.choice[at] + 1 == <int>self.options[at].size():
                self.choice[at] = 0
                at += 1
            if at == splits:
                return 0
            self.choice[at] += 1
