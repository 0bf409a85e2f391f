# Shapes. Hung from its first slot, a shape has a node below each split, and one more for the whole
# scope. A node is known by its split's place in the shape; the top one comes last.
#
# With the slots in the order a, b, u, the path a - u - b has the splits b and bu. The node below
# the first holds b, that below the second holds u, and the top one holds a.


cdef struct Link:  # A branch on a path.
    int split
    bint flipped  # Whether its stored side is the far one.


cdef inline Mask stored(Mask side, Mask scope) noexcept:
    """The side of a split, cut down to a scope, that lacks the first slot."""
    return scope & ~side if side.has(scope.first()) else scope & side


cdef void project(Shape& shape, Mask scope) noexcept:
    """Cut a shape down to a part of its scope, or just put its splits in order."""
    cdef size_t kept = 0, at
    for at in range(shape.size() if scope else 0):
        shape[kept] = stored(shape[at], scope)
        if shape[kept]:
            kept += 1
    shape.resize(kept)
    sort(shape.begin(), shape.end())
    shape.erase(unique(shape.begin(), shape.end()), shape.end())


cdef inline int place_of(Shape& shape, Mask split) noexcept:
    return lower_bound(shape.begin(), shape.end(), split) - shape.begin()


cdef void find_path(Shape& shape, Mask scope, Mask part, Mask split, vector[Link]& path) noexcept:
    """The branches that project onto one split of a part of the scope, from its stored side."""
    cdef int at, first = part.first()
    path.clear()
    for at in range(<int>shape.size()):
        if not shape[at].has(first) and shape[at] & part == split:
            path.push_back(Link(split=at, flipped=False))
    for at in range(<int>shape.size() - 1, -1, -1):
        if shape[at].has(first) and part & ~shape[at] == split:
            path.push_back(Link(split=at, flipped=True))


cdef inline int node_of_slot(Shape& shape, int slot) noexcept:
    cdef int at = 0
    while at < <int>shape.size() and not shape[at].has(slot):
        at += 1
    return at


cdef inline int node_above(Shape& shape, int split) noexcept:
    cdef int at = split + 1, slot = shape[split].first()
    while at < <int>shape.size() and not shape[at].has(slot):
        at += 1
    return at


cdef void widen(Masks& taken, Shape& shape, Mask scope) noexcept:
    """Add to what each vertex has taken all that lies in the same directions from it."""
    cdef int slot, node, at
    cdef Mask row, below  # `below` is what hangs from the vertex's node and is yet to be looked at.
    for slot in range(<int>taken.size()):
        row = taken[slot]
        if not row:
            continue
        node, below = node_of_slot(shape, slot), scope
        if node < <int>shape.size():
            below = shape[node]
        if row & ~below:
            row |= scope & ~below
        for at in range(node - 1, -1, -1):
            if not row & below:
                break
            if shape[at] & below:
                below &= ~shape[at]
                if shape[at] & row:
                    row |= shape[at]
        taken[slot] = row
