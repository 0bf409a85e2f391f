"""The kernel that finds which trees have a split, for 64 splits at once."""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints
from treeaccord.trees._masks cimport Mask, lowest


cdef vector[Mask] colours(list splits, int ranks) except *:
    """For each rank, the side of each split that it is on. A split is given by its cuts."""
    cdef vector[Mask] colour = vector[Mask](ranks + 1, 0)
    cdef int at, rank
    for at in range(len(splits)):
        for rank in splits[at]:
            colour[rank] ^= 1ULL << at
    for rank in range(ranks):
        colour[rank + 1] ^= colour[rank]
    return colour


def holders(list trees, array ranks_by_taxon, list splits, list branches):
    """For each split, the trees that have it on their taxa, where it crosses its branch there."""
    cdef int* rank = ints(ranks_by_taxon)
    cdef vector[Mask] colour = colours(splits, len(ranks_by_taxon))
    cdef vector[Mask] side = colours(branches, len(ranks_by_taxon))
    cdef vector[Mask] black, white
    cdef vector[vector[int]] found = vector[vector[int]](64)
    cdef Mask[4] corner
    cdef Mask[2] once, twice
    cdef Mask own, beyond, top
    cdef int at, v, n
    cdef int* parent
    cdef int* taxon
    for at in range(len(trees)):
        parent, taxon, n = ints(trees[at][0]), ints(trees[at][1]), len(trees[at][0])
        black.assign(n, 0)
        white.assign(n, 0)
        corner[:] = [0, 0, 0, 0]
        once[:] = [0, 0]
        twice[:] = [0, 0]
        for v in range(n - 1, 0, -1):
            if taxon[v] >= 0:
                own, beyond = colour[rank[taxon[v]]], side[rank[taxon[v]]]
                black[v], white[v] = own, ~own
                corner[0] |= own & beyond
                corner[1] |= own & ~beyond
                corner[2] |= ~own & beyond
                corner[3] |= ~own & ~beyond
            black[parent[v]] |= black[v]
            white[parent[v]] |= white[v]
        # The tree has the split if one side is a clade: if it has just one topmost pure node.
        for v in range(1, n):
            top = ~white[v] & white[parent[v]]
            twice[0] |= once[0] & top
            once[0] |= top
            top = ~black[v] & black[parent[v]]
            twice[1] |= once[1] & top
            once[1] |= top
        own = corner[0] & corner[1] & corner[2] & corner[3] & ~(twice[0] & twice[1])
        while own:
            found[lowest(own)].push_back(at)
            own &= own - 1
    return [copy_ints(found[at]) for at in range(len(splits))]
