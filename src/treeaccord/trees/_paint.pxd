"""Tests 64 splits at once for *crossing*: each side of one shares taxa with each side of the other.

The splits are painted on the taxa, one bit each. One pass up and down a tree then says, for each of
its branches, which of them it crosses.
"""
from treeaccord.trees._masks cimport Mask


cdef struct Paint:
    Mask inside, outside  # The splits that have some of these taxa on their one side, or the other.


cdef inline Paint mixed(Paint one, Paint other) noexcept:
    return Paint(one.inside | other.inside, one.outside | other.outside)


cdef inline Mask crossing(Paint one, Paint other) noexcept:
    """The splits that cross the one whose sides have these paints."""
    return one.inside & one.outside & other.inside & other.outside


cdef inline void find_crossed(
    int root, int end, const int* parent, Paint* below, Paint* above, Mask* crossed
) noexcept:
    """Set `crossed` for the nodes `root` up to `end`. `below` has paint on the leaves alone."""
    cdef int v, p
    above[root], crossed[root] = Paint(0, 0), 0
    # `above` first gathers the later siblings, then the earlier ones and the parent's.
    for v in range(end - 1, root, -1):
        p = parent[v]
        above[v] = below[p]
        below[p] = mixed(below[p], below[v])
    for v in range(root + 1, end):
        p = parent[v]
        above[v] = mixed(above[v], above[p])
        above[p] = mixed(above[p], below[v])
        crossed[v] = crossing(below[v], above[v])
