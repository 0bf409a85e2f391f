"""The kernels that sort and add up one tree's votes. `votes.py` documents their use."""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints


def sorted_branches(array matches, array other_taxa):
    """The branches that match an inner branch of the other tree, and those that match none.

    Then the other tree's inner branches that none matches.
    """
    cdef int* match = ints(matches)
    cdef int* other_taxon = ints(other_taxa)
    cdef vector[int] same, unmatched, others
    cdef vector[char] is_matched = vector[char](len(other_taxa), 0)
    cdef int v
    for v in range(1, len(matches)):
        if match[v] < 0:
            unmatched.push_back(v)
        elif other_taxon[match[v]] < 0:
            same.push_back(v)
            is_matched[match[v]] = True
    for v in range(1, len(other_taxa)):
        if other_taxon[v] < 0 and not is_matched[v]:
            others.push_back(v)
    return copy_ints(same), copy_ints(unmatched), copy_ints(others)


def add_paths(array totals, array nodes, array parents, array origins):
    """Add 1 at the lower end of each node's path in the large tree, and -1 at its upper end."""
    cdef int* total = ints(totals)
    cdef int* node = ints(nodes)
    cdef int* parent = ints(parents)
    cdef int* origin = ints(origins)
    cdef int at
    for at in range(len(nodes)):
        total[origin[node[at]]] += 1
        total[origin[parent[node[at]]]] -= 1
