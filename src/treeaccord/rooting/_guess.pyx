"""The kernel that carries a root over from a rooted tree to an unrooted one."""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport ints

# Indexed by taxon, and left at zero between calls.
cdef vector[signed char] side


def closest_branch(array parents, array taxa, array guide_taxa, int first_side_end):
    """The branch that best parts the guide's taxa before an index from those after it.

    Also returns whether the root belongs at its upper end: on the side where both kinds of taxa
    meet, as at a polytomy, or else away from the former. Each guide taxon is in the tree.
    """
    cdef int* parent = ints(parents)
    cdef int* taxon = ints(taxa)
    cdef int* guide = ints(guide_taxa)
    cdef int n = len(parents), v, sign, best = 1, total = 0, shared = 0
    cdef vector[int] balance = vector[int](n, 0), count = vector[int](n, 0)
    for v in range(len(guide_taxa)):
        if guide[v] >= <int>side.size():
            side.resize(2 * guide[v] + 1, 0)
        if guide[v] >= 0:
            sign = 1 if v < first_side_end else -1
            side[guide[v]] = sign
            total += sign
            shared += 1
    for v in range(n - 1, 0, -1):
        if 0 <= taxon[v] < <int>side.size():
            balance[v], side[taxon[v]] = side[taxon[v]], 0
            count[v] = abs(balance[v])
        balance[parent[v]] += balance[v]
        count[parent[v]] += count[v]
    for v in range(1, n):
        if abs(2 * balance[v] - total) > abs(2 * balance[best] - total):
            best = v
    cdef bint mixed_above = abs(total - balance[best]) < shared - count[best]
    if mixed_above != (abs(balance[best]) < count[best]):
        return best, mixed_above
    return best, 2 * balance[best] > total
