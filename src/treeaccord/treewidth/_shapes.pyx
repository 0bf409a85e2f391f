"""Kernels on shapes: sorted tuples of splits, each the side without the scope's lowest slot."""
from libcpp.algorithm cimport sort, unique
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.treewidth._lookahead cimport Lookahead, Mask


cdef tuple normal(vector[Mask]& sides, Mask scope):
    """The shape with these sides, cut down to the scope."""
    cdef Mask lowest = scope & (~scope + 1), side
    cdef int kept = 0, i
    for i in range(<int>sides.size()):
        side = scope & ~sides[i] if sides[i] & lowest else scope & sides[i]
        if side:
            sides[kept] = side
            kept += 1
    sides.resize(kept)
    sort(sides.begin(), sides.end())
    sides.erase(unique(sides.begin(), sides.end()), sides.end())
    return tuple([side for side in sides])


def project(tuple shape, Mask scope):
    """The shape on a part of its scope."""
    cdef vector[Mask] sides = shape
    return normal(sides, scope)


def placements(tuple shape, Mask scope, int slot, Lookahead ahead, bint binary):
    """The shapes that have one more vertex and project onto this one.

    Hung from its lowest slot, the shape has a node for each side and one for the whole scope. The
    vertex goes on a node, on a new branch from it, on the branch above it, or on a new branch from
    there: cases (i), (iii), (ii) and (iv) of the paper.
    """
    cdef vector[Mask] side = shape, grown
    cdef Mask new = 1ULL << slot, wider = scope | new, node, residents
    cdef int m = side.size(), at, i, degree
    cdef bint is_taxon = ahead.taxon_slots & new != 0, may_hang = ahead.allows(new, wider)
    cdef vector[char] may_hold, may_lack
    found = []
    for i in range(m):
        may_hold.push_back(ahead.allows(side[i] | new, wider))
        may_lack.push_back(ahead.allows(side[i], wider))
    side.push_back(scope)
    for at in range(m + 1):
        node = residents = side[at]
        degree = at < m
        for i in range(m - 1, -1, -1):
            if not (may_hold[i] if side[i] & node == node else may_lack[i]):
                break
            if i < at and side[i] & residents:
                residents &= ~side[i]
                degree += 1
        else:
            for i in range(4):
                if i & 1 and not may_hang or not i & 1 and is_taxon:
                    continue
                if i & 2:
                    if at == m or not may_lack[at]:
                        continue
                elif i & 1:
                    if residents & ahead.taxon_slots and degree or binary and degree == 3:
                        continue
                elif residents & (ahead.taxon_slots | ahead.apart[slot]):
                    continue
                grown = with_vertex(side, m, node, new)
                if i & 1:
                    grown.push_back(new)
                if i & 2:
                    grown.push_back(node)
                found.append(normal(grown, wider))
    return found


cdef vector[Mask] with_vertex(const vector[Mask]& side, int m, Mask node, Mask new) noexcept:
    cdef vector[Mask] grown = side
    cdef int i
    grown.resize(m)
    for i in range(m):
        if side[i] & node == node:
            grown[i] |= new
    return grown


def widened(object taken, tuple shape, Mask scope):
    """Complete each row of a matrix, of 64 bits a row, to whole directions from that row's slot."""
    cdef vector[Mask] side = shape
    cdef int rows = (taken.bit_length() + 63) // 64, s, i, own, m = side.size()
    cdef bytearray matrix = bytearray(taken.to_bytes(8 * rows, "little"))
    cdef unsigned char* byte = matrix
    cdef Mask left, row
    for s in range(rows):
        row = 0
        for i in range(8):
            row |= <Mask>byte[8 * s + i] << 8 * i
        own = 0
        while row and own < m and not side[own] >> s & 1:
            own += 1
        left = side[own] if own < m else scope
        if row & ~left:
            row |= scope & ~left
        for i in range(own - 1, -1, -1):
            if side[i] & left:
                left &= ~side[i]
                if side[i] & row:
                    row |= side[i]
        for i in range(8):
            byte[8 * s + i] = row >> 8 * i & 0xFF
    return int.from_bytes(matrix, "little")


def path(tuple shape, Mask scope, Mask part, Mask split):
    """The splits of the shape that project onto one split of `part`, given by either side."""
    cdef Mask lowest = part & (~part + 1), side, near
    cdef vector[pair[Mask, Mask]] found
    split = part & ~split if split & lowest else part & split
    for side in shape:
        near = scope & ~side if side & lowest else side
        if split and near & part == split:
            found.push_back(pair[Mask, Mask](near, side))
    sort(found.begin(), found.end())
    return tuple([(step.second, step.first != step.second) for step in found])


def node_over(tuple shape, Mask scope, Mask slots, Mask but=0):
    """The lowest node, other than `but`, over some slots. A node is named by the slots below it."""
    cdef Mask side
    for side in shape:
        if side & slots == slots and side != but:
            return side
    return scope
