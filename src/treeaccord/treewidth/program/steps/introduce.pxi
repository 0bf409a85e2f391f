# Introduce: give an edge its table, or a new vertex each place that it can have in a shape.
#
# An edge is a table of one state, and is introduced by joining that table. For ua the shape is
# u - a, and u has taken a. Vertices are introduced inside a join, where the other table says which
# placements are worth having. Into a - u - b (see states/state.pxi), x goes in six ways:
#
#     (i) on a node    (ii) on a branch    (iii) hung from a node    (iv) hung from a branch
#                                                   x                      x
#                                                   |                      |
#      a - ux - b       a - x - u - b           a - u - b              a - + - u - b
#                       a - u - x - b                                  and the same beside b
#
# These are the paper's four cases. A taxon stays a leaf by itself: nothing goes on its node or
# hangs from it, and a new taxon has only (iii) and (iv).


cdef int introduce_edge(Arms arms, int one, int other, Forgetting forgetting) except -1:
    """Make the one state of an edge. Its ends have the slots 0 and 1."""
    cdef Shape shape = Shape(1, only(1))
    cdef Masks taken = Masks(2)
    cdef Hulls hulls
    cdef vector[Cells] cells
    cdef Mask ends = NONE
    cdef int slot
    if arms.is_arm(one, other):
        taken[0].add(1)
    if arms.is_arm(other, one):
        taken[1].add(0)
    # A path's stop is its far end or, if both ends are soft, a point between them.
    for slot in range(1, -1, -1):
        if arms.soft[other if slot else one]:
            hulls.resize(1)
            cells.resize(1)
            hulls[0].push_back(only(slot))
            cells[0].push_back(pair[Mask, Mask](only(slot), NONE))
            ends.add(slot)
    if ends:
        hulls[0].push_back(ends)
    forgetting.turn_to(shape)
    return forgetting.add(taken, hulls, cells, one=-1, other=-1)


@cython.final
cdef class Introducing:
    """Extends the shapes of one table by the vertices of another. They end up in `shapes`."""

    cdef Lookahead ahead
    cdef Budget budget
    cdef bint binary  # Whether it is enough to look at binary supertrees.
    cdef vector[pair[Shape, int]] shapes, grown  # Each with the group that it projects onto.
    cdef Mask shared  # The other table's vertices that are placed, with the one being placed.
    cdef vector[Shape] wanted  # Its shapes, cut down to those.
    cdef vector[char] may_hold, may_lack  # The new vertex, for the stored side of each split.
    cdef Shape wider, projected

    cdef int introduce(self, Table table, vector[Group]& others, Mask other_scope) except -1:
        """Find the shapes on both scopes that project onto one of the table's."""
        cdef Mask scope = table.slots, extra = other_scope & ~scope
        cdef int at, slot
        self.shapes.resize(table.groups.size())
        for at in range(<int>table.groups.size()):
            self.shapes[at].first, self.shapes[at].second = table.groups[at].shape, at
        while extra:
            slot = extra.pop()
            self.shared = (scope | only(slot)) & other_scope
            self.wanted.resize(others.size())
            for at in range(<int>others.size()):
                self.wanted[at] = others[at].shape
                project(self.wanted[at], self.shared)
            sort(self.wanted.begin(), self.wanted.end())
            self.ahead.begin(scope | only(slot))
            self.grown.clear()
            for at in range(<int>self.shapes.size()):
                self.place(self.shapes[at].first, self.shapes[at].second, scope, slot)
                self.budget.spend(self.grown.size(), 1 + self.shapes[at].first.size())
            self.budget.spend(held=0, work=others.size())
            self.shapes.swap(self.grown)
            scope.add(slot)
        return 0

    cdef void place(self, Shape& shape, int group, Mask scope, int slot) noexcept:
        """Offer each place for a new vertex in a shape that the look-ahead allows."""
        cdef Mask new = only(slot), node, residents, taxa = self.ahead.taxa
        cdef int splits = shape.size(), at, i, degree
        cdef bint is_taxon = taxa.has(slot), may_hang = self.ahead.allows(new, slot), is_full
        self.may_hold.resize(splits)
        self.may_lack.resize(splits)
        for i in range(splits):
            self.may_hold[i] = self.ahead.allows(shape[i] | new, slot)
            self.may_lack[i] = self.ahead.allows(shape[i], slot)
            if not self.may_hold[i] and not self.may_lack[i]:
                return
        for at in range(splits + 1):
            node, degree = scope, 0
            if at < splits:
                node, degree = shape[at], 1
            residents = node  # Without what hangs below it, these are the vertices on the node.
            for i in range(splits - 1, -1, -1):
                if not (self.may_lack[i] if node & ~shape[i] else self.may_hold[i]):
                    break
                if i < at and shape[i] & residents:
                    residents &= ~shape[i]
                    degree += 1
            else:
                is_full = (degree > 0 and residents & taxa != NONE) or (self.binary and degree == 3)
                if not is_taxon and not residents & (taxa | self.ahead.apart[slot]):
                    self.offer(shape, group, scope, node, new, twig=NONE, below=NONE)  # (i)
                if may_hang and not is_full:
                    self.offer(shape, group, scope, node, new, twig=new, below=NONE)  # (iii)
                if at < splits and self.may_lack[at]:
                    if not is_taxon:
                        self.offer(shape, group, scope, node, new, twig=NONE, below=node)  # (ii)
                    if may_hang:
                        self.offer(shape, group, scope, node, new, twig=new, below=node)  # (iv)

    cdef void offer(
        self, Shape& shape, int group, Mask scope, Mask node, Mask new, Mask twig, Mask below
    ) noexcept:
        """Add the new vertex at a node, and up to two splits. Keep the shape if it is wanted."""
        cdef size_t at
        self.wider = shape
        for at in range(shape.size()):
            if not node & ~shape[at]:
                self.wider[at] |= new
        self.wider.push_back(twig)
        self.wider.push_back(below)
        self.projected = self.wider
        project(self.projected, self.shared)
        if binary_search(self.wanted.begin(), self.wanted.end(), self.projected):
            project(self.wider, scope | new)
            self.grown.push_back(pair[Shape, int](self.wider, group))
