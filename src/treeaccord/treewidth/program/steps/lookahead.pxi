# Look ahead: drop the shapes that the taxa behind the arms rule out, before their edges come.
#
# Take a branch of the supertree. From each vertex, at most one arm leads across it, and the taxa
# behind the other arms are on the vertex's own side. So a split of the scope is feasible only if at
# most one arm per vertex can be chosen to *cross*, such that the arms that *stay* on opposite sides
# share no taxon. That is 2-SAT. A taxon has one arm, itself, which stays.
#
# For the trees of states/state.pxi, take the middle branch of a - x - u - b. The arms of u have a,
# b and cd behind them, and those of x have a, c and bd. As a is on the far side from u, its arm to
# a crosses, and b and cd stay. Then the arms of x to c and to bd must both cross: the shape goes.
#
# The paper has no such filter. It only removes states that no solution has.


cdef cppclass Choices:
    # For each arm's number, the slots whose arm of that number is known to stay, or to cross.
    Mask stays[ARMS]
    Mask crosses[ARMS]


@cython.final
cdef class Lookahead:
    """Says which splits of a step's scope are feasible, and which vertices may share a node."""

    cdef Arms arms
    cdef bint enabled
    cdef Mask known, taxa  # The slots that are in focus, and those of them that are taxa.
    cdef vector[int] vertex, count
    cdef Masks apart  # Those that cannot share a node with a slot.
    cdef Masks meets  # For a slot's arm i, and each j: the slots whose arm j shares a taxon.
    cdef int most  # The most arms of any vertex.
    cdef map[Mask, bint] cache
    cdef Mask scope, side
    cdef Choices choices, blank

    def __init__(self, Arms arms, bint enabled):
        self.arms, self.enabled, self.most = arms, enabled, arms.most
        self.vertex.resize(SLOTS, -1)
        self.count.resize(SLOTS)
        self.apart.resize(SLOTS)
        self.meets.resize(SLOTS * self.most * self.most)

    cdef int focus(self, Mask scope, vector[int]& vertex) except -1:
        """Turn to a new scope, and relate each of its new vertices to all the others."""
        cdef Mask rest = scope, same = NONE, others
        cdef int slot, at, square = self.most * self.most
        while rest:
            slot = rest.pop()
            if self.known.has(slot) and self.vertex[slot] == vertex[slot]:
                same.add(slot)
        self.known, self.taxa = same, self.taxa & same
        rest = scope
        while rest:
            slot = rest.pop()
            others = same if same.has(slot) else NONE
            self.apart[slot] &= others
            for at in range(slot * square, (slot + 1) * square):
                self.meets[at] &= others
        rest = scope & ~same
        while rest:
            slot = rest.pop()
            self.vertex[slot], self.count[slot] = vertex[slot], self.arms.count(vertex[slot])
            if vertex[slot] < self.arms.taxa:
                self.taxa.add(slot)
            others = self.known
            while self.enabled and others:
                at = others.pop()
                if vertex[slot] > vertex[at]:
                    self.relate(slot, at)
                else:
                    self.relate(at, slot)
            self.known.add(slot)
        return 0

    cdef int relate(self, int s, int t) except -1:
        """Record which arms of two slots share a taxon. The first has the higher vertex."""
        if self.taxa.has(s):
            return 0
        cdef int i, j, row, columns = 0, matrix = self.arms.overlaps(self.vertex[s], self.vertex[t])
        cdef bint apart = self.arms.in_one_tree(self.vertex[s], self.vertex[t])
        for i in range(self.count[s]):
            row = matrix >> ARMS * i & (1 << ARMS) - 1
            # On one node, an arm could meet only one arm of the other: that in its direction.
            if row & (row - 1) or row & columns:
                apart = True
            columns |= row
            for j in range(self.count[t]):
                if row >> j & 1:
                    self.meets[(s * self.most + i) * self.most + j].add(t)
                    self.meets[(t * self.most + j) * self.most + i].add(s)
        if apart:
            self.apart[s].add(t)
            self.apart[t].add(s)
        return 0

    cdef void begin(self, Mask scope) noexcept:
        self.scope = scope
        self.cache.clear()

    cdef bint allows(self, Mask side, int new) noexcept:
        """Is a split still feasible with a new slot, given that it was without?"""
        if not self.enabled:
            return True
        cdef pair[map[Mask, bint].iterator, bint] found
        found = self.cache.insert(pair[Mask, bint](side, 0))
        if found.second:
            self.side = side
            dereference(found.first).second = self.solve(new)
        return dereference(found.first).second

    cdef bint solve(self, int new) noexcept:
        """Can the arms be chosen for the split at hand? Only the new slot's need choosing.

        A choice that propagates without contradiction is safe (Even, Itai and Shamir).
        """
        cdef Mask taxa = self.scope & self.taxa
        cdef Choices saved
        cdef int i
        self.choices = self.blank
        while taxa:
            if not self.stay(taxa.pop(), 0):
                return False
        for i in range(self.count[new]):
            if (self.choices.stays[i] | self.choices.crosses[i]).has(new):
                continue
            saved = self.choices
            if not self.stay(new, i):
                self.choices = saved
                self.choices.crosses[i].add(new)
                return self.others_stay(new, i)
        return True

    cdef inline bint others_stay(self, int slot, int crossing) noexcept:
        cdef int i
        for i in range(self.count[slot]):
            if i != crossing and not self.stay(slot, i):
                return False
        return True

    cdef bint stay(self, int slot, int i) noexcept:
        """Let an arm stay, and draw the consequences. False on a contradiction."""
        if (self.choices.stays[i] | self.choices.crosses[i]).has(slot):
            return self.choices.stays[i].has(slot)
        cdef Mask opposite = self.side, forced
        cdef int j
        if opposite.has(slot):
            opposite = self.scope & ~opposite
        self.choices.stays[i].add(slot)
        for j in range(self.most):
            forced = self.meets[(slot * self.most + i) * self.most + j] & opposite
            forced &= ~self.choices.crosses[j]
            if forced & (self.choices.stays[j] | self.taxa):
                return False
            self.choices.crosses[j] |= forced
            while forced:
                if not self.others_stay(forced.pop(), j):
                    return False
        return True
