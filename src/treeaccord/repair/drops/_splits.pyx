"""Kernels for the weights of branches, and for telling equal splits without a bit set for each."""
from cpython.array cimport array, clone
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport ints, new_ints, scrambled

ctypedef unsigned long long Word
ctypedef pair[Word, Word] Sum


def moved(array weights, array images, array taxa):
    """Add each weight to that of its branch's image, if that is an inner branch."""
    cdef array sums = clone(weights, len(taxa), True)
    cdef int* image = ints(images)
    cdef int* taxon = ints(taxa)
    cdef int v
    for v in range(len(weights)):
        if image[v] > 0 and taxon[image[v]] < 0:
            sums.data.as_longlongs[image[v]] += weights.data.as_longlongs[v]
    return sums


def first_copies(list trees):
    """For the nodes of all the trees, laid end to end, the first with the same inner split, or -1.

    Each taxon has a pseudo-random number of 128 bits, and a split is known by its sides' sums.
    """
    cdef vector[pair[pair[Sum, Sum], int]] keys
    cdef vector[Sum] below
    cdef Sum rest
    cdef array parents, taxa
    cdef int* parent
    cdef int* taxon
    cdef int v, start = 0, first = 0
    cdef size_t at
    for parents, taxa in trees:
        parent, taxon = ints(parents), ints(taxa)
        below.assign(len(parents), Sum(0, 0))
        for v in range(len(parents) - 1, 0, -1):
            if taxon[v] >= 0:
                below[v] = Sum(scrambled(2 * taxon[v] + 1), scrambled(2 * taxon[v] + 2))
            below[parent[v]].first += below[v].first
            below[parent[v]].second += below[v].second
        for v in range(1, len(parents)):
            if taxon[v] < 0:
                rest = Sum(below[0].first - below[v].first, below[0].second - below[v].second)
                if below[v] < rest:
                    rest = below[v]
                keys.push_back(pair[pair[Sum, Sum], int](pair[Sum, Sum](rest, below[0]), start + v))
        start += len(parents)
    sort(keys.begin(), keys.end())
    cdef array copies = new_ints(start)
    for v in range(start):
        copies.data.as_ints[v] = -1
    for at in range(keys.size()):
        if not at or keys[at].first != keys[at - 1].first:
            first = keys[at].second
        copies.data.as_ints[keys[at].second] = first
    return copies


def gathered(array weights, array copies):
    """The weights summed on the first copies; and `copies` with -1 for all the later ones."""
    cdef array sums = clone(weights, len(weights), True), firsts = new_ints(len(copies))
    cdef int* first = ints(copies)
    cdef int v
    for v in range(len(copies)):
        firsts.data.as_ints[v] = v if first[v] == v else -1
        if first[v] >= 0:
            sums.data.as_longlongs[first[v]] += weights.data.as_longlongs[v]
    return sums, firsts
