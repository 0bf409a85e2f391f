# The hulls of soft vertices: how they are cut, laid over each other and fused.
#
# The order in which different hulls end along a branch matters, which the paper's one shadow vertex
# per branch cannot record. Stops are strict constraints, so two sides' ends never need to coincide.


cdef inline int pieces(const Cover& cover) noexcept:
    return max(1, <int>cover.size() - 1)


cdef inline Mask piece(const Cover& cover, int at) noexcept:
    if cover.size():
        return cover[at]
    return NONE


cdef inline Mask stops(const Cover& cover) noexcept:
    return piece(cover, cover.size() - 1)


cdef inline void extend(Cover& cover, Mask hulls) noexcept:
    if not cover.size() or cover.back() != hulls:
        cover.push_back(hulls)


cdef inline void finish(Cover& cover, Mask own_stops) noexcept:
    if cover.size() == 1 and not cover[0]:
        cover.clear()
    else:
        cover.push_back(own_stops)


cdef inline void flip(Cover& cover) noexcept:
    if cover.size():
        reverse(cover.begin(), cover.end() - 1)


cdef int spread(
    Hulls& hulls, Shape& own, Mask part, Shape& shape, Mask scope, vector[Hulls]& ways, Budget budget
) except -1:
    """Every way in which the hulls on a projection of a shape can lie on the shape.

    Where a branch becomes a path, its cover is cut inside its pieces.
    """
    cdef vector[Link] path
    cdef vector[int] cuts  # The pieces in which the path's nodes lie, the two ends included.
    cdef int split, at, count, way
    if part == scope and hulls.size():
        ways.assign(1, hulls)
        return 0
    ways.assign(1, Hulls(shape.size()))
    for split in range(<int>hulls.size()):
        if not hulls[split].size():
            continue
        find_path(shape, scope, part, own[split], path)
        cuts.assign(path.size(), 0)
        cuts.push_back(pieces(hulls[split]) - 1)
        count, way = ways.size(), 0
        while True:
            for at in range(count):
                if way == <int>ways.size():
                    ways.push_back(ways[at])
                lay(hulls[split], own[split], path, cuts, ways[way])
                way += 1
            budget.spend(way, count)
            at = path.size() - 1
            while at and cuts[at] == cuts.back():
                at -= 1
            if not at:
                break
            fill(cuts.begin() + at, cuts.end() - 1, <int>(cuts[at] + 1))
    return 0


cdef void lay(Cover& cover, Mask near, vector[Link]& path, vector[int]& cuts, Hulls& hulls) noexcept:
    """A stop goes to the covered branch that is farthest from its owner, which may be `near`."""
    cdef int at, last = path.size() - 1
    cdef Cover* own
    cdef Mask onward, backward
    for at in range(last + 1):
        own = &hulls[path[at].split]
        own.assign(cover.begin() + cuts[at], cover.begin() + cuts[at + 1] + 1)
        onward = backward = NONE
        if at < last:
            onward = own.back()
        if at:
            backward = own.front()
        finish(own[0], stops(cover) & (own.front() & ~onward & near | own.back() & ~backward & ~near))
        if path[at].flipped:
            flip(own[0])


cdef void overlay(
    Cover& one, Cover& other, int i, int j, Mask ours, Mask theirs, Cells& walk,
    vector[pair[Cover, Cells]]& found,
) noexcept:
    """The ways to interleave two sides' pieces in which neither reaches a stop of the other.

    The walk has come to the pieces i and j, and has yet to meet these stops.
    """
    cdef Mask a = piece(one, i), b = piece(other, j)
    cdef Cover united
    cdef size_t at
    ours, theirs = ours & ~(a & ~b), theirs & ~(b & ~a)
    walk.push_back(pair[Mask, Mask](a, b))
    if i + 1 < pieces(one):
        overlay(one, other, i + 1, j, ours, theirs, walk, found)
    if j + 1 < pieces(other):
        overlay(one, other, i, j + 1, ours, theirs, walk, found)
    if i + 1 == pieces(one) and j + 1 == pieces(other) and not ours | theirs:
        for at in range(walk.size()):
            extend(united, walk[at].first | walk[at].second)
        finish(united, stops(one) | stops(other))
        at = 0
        while at < found.size() and found[at].first != united:
            at += 1
        if at == found.size():
            found.push_back(pair[Cover, Cells](united, walk))
    walk.pop_back()


cdef void fuse(Hulls& hulls, vector[Link]& path, Mask kept, Cover& fused) noexcept:
    """The cover, by the kept hulls, of a path of branches that becomes one."""
    cdef Mask own_stops = NONE
    cdef Cover* cover
    cdef Link link
    cdef int at
    fused.clear()
    for link in path:
        cover = &hulls[link.split]
        own_stops |= stops(cover[0])
        for at in range(pieces(cover[0])):
            extend(fused, piece(cover[0], pieces(cover[0]) - 1 - at if link.flipped else at) & kept)
    finish(fused, own_stops & kept)


cdef bint no_worse(Cover& one, Cover& other) noexcept:
    """Does one cover leave room for everything that the other does?

    It may reach farther only where the other has a stop, and may not stop earlier.
    """
    if one == other:
        return True
    if stops(one) & ~stops(other):
        return False
    cdef vector[char] reached = vector[char](pieces(other), 0)
    cdef bint diagonal, above
    cdef Mask a, b
    cdef int i, j
    for i in range(pieces(one)):
        diagonal = i == 0
        for j in range(pieces(other)):
            a, b, above = piece(one, i), piece(other, j), reached[j]
            if a & ~b & ~stops(other) or b & ~a & stops(one):
                reached[j] = False
            elif diagonal or (j and reached[j - 1]):
                reached[j] = True
            diagonal = above
    return reached.back()
