# The hulls of soft vertices: how they are cut, laid over each other and fused.
#
# Let s be the centre of the star (a,b,c,d), with arms to a, b and c. Joining the edges sa and sd
# gives a - s - d, and also the shape in which the paths to a and d share a branch and then fork.
# The hull of s covers all three of its branches. The stops are at a and d, beyond the fork, so
# neither path reaches the other's. That is how a supertree comes to resolve the star as ad|bc.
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


cdef inline void finish(Cover& cover, Mask stopping) noexcept:
    if cover.size() == 1 and not cover[0]:
        cover.clear()
    else:
        cover.push_back(stopping)


cdef inline void flip(Cover& cover) noexcept:
    if cover.size():
        reverse(cover.begin(), cover.end() - 1)


cdef int spread(
    Hulls& hulls, Shape& part_shape, Mask part, Shape& shape, Mask scope, vector[Hulls]& ways,
    Budget budget,
) except -1:
    """Put in `ways` every way in which the hulls on a projection of a shape can lie on the shape.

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
        find_path(shape, scope, part, part_shape[split], path)
        cuts.assign(path.size(), 0)
        cuts.push_back(pieces(hulls[split]) - 1)
        count, way = ways.size(), 0
        while True:
            for at in range(count):
                if way == <int>ways.size():
                    ways.push_back(ways[at])
                lay(hulls[split], part_shape[split], path, cuts, ways[way])
                way += 1
            budget.spend(way, count)
            at = path.size() - 1  # On to the next non-decreasing sequence of cuts.
            while at and cuts[at] == cuts.back():
                at -= 1
            if not at:
                break
            fill(cuts.begin() + at, cuts.end() - 1, <int>(cuts[at] + 1))
    return 0


cdef void lay(
    Cover& cover, Mask near, vector[Link]& path, vector[int]& cuts, Hulls& hulls
) noexcept:
    """Share out a cover among the branches of a path, which starts at the side `near`.

    A stop goes to the covered branch that is farthest from its owner.
    """
    cdef int at, last = path.size() - 1
    cdef Cover* share
    cdef Mask ending, starting  # The hulls that do not go on to the next branch, or the one before.
    for at in range(last + 1):
        share = &hulls[path[at].split]
        share.assign(cover.begin() + cuts[at], cover.begin() + cuts[at + 1] + 1)
        ending, starting = share.front(), share.back()
        if at < last:
            ending &= ~share.back()
        if at:
            starting &= ~share.front()
        finish(share[0], stops(cover) & (ending & near | starting & ~near))
        if path[at].flipped:
            flip(share[0])


cdef void overlay(
    Cover& one, Cover& other, int i, int j, Mask ours, Mask theirs, Cells& walk,
    vector[pair[Cover, Cells]]& found,
) noexcept:
    """The ways to interleave two sides' pieces in which neither reaches a stop of the other.

    The walk has come to the pieces i and j. `ours` and `theirs` are the stops that it has yet to
    find a place for: a stretch that their hull covers from one side only.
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
    cdef Mask stopping = NONE
    cdef Cover* cover
    cdef Link link
    cdef int at
    fused.clear()
    for link in path:
        cover = &hulls[link.split]
        stopping |= stops(cover[0])
        for at in range(pieces(cover[0])):
            extend(fused, piece(cover[0], pieces(cover[0]) - 1 - at if link.flipped else at) & kept)
    finish(fused, stopping & kept)


cdef bint no_worse(Cover& one, Cover& other) noexcept:
    """Does one cover leave room for everything that the other does?

    It may reach farther only where the other has a stop, and may not stop earlier.
    """
    if one == other:
        return True
    if stops(one) & ~stops(other):
        return False
    # Align the two rows of pieces, as one aligns sequences, through pairs that allow this.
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
