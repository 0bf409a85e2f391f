from libcpp.vector cimport vector


cdef struct Cluster:
    # An active node. It is filed under its last leaf, and covers the leaves from `low` to there.
    int node, low, tree
    int task  # The component that it is in.
    int search, group  # The latest search that met it, and from which start.
    int unread, next  # For that search: its next leaf, and the next cluster in the queue.


cdef struct Group:
    int head, tail, weight


cdef struct Task:
    int start, above


cdef class Build:
    cdef bint strict
    # By node of all the trees, laid end to end.
    cdef vector[int] nodes_below, leaves_below, first_node
    # By leaf of all the trees. `twin` links the leaves of one taxon in a ring.
    cdef vector[int] taxon, twin, owner
    cdef vector[Cluster] cluster
    # By tree, for the component in hand: how many clusters, and the XOR of their numbers.
    cdef vector[int] count, mix
    cdef int task, clusters, weight, searches, work
    cdef vector[int] members, singles, starts, met, leader, live, waiting, spot
    cdef vector[Group] group
    cdef vector[Task] tasks
    cdef vector[int] out_parent, out_taxon
    cdef readonly list stuck

    cdef int load(self, list trees, int taxa) except -1
    cdef inline void enter(self, int c) noexcept
    cdef inline void leave(self, int c) noexcept
    cdef void expand(self, int c) noexcept
    cdef inline void meet(self, int c, int g) noexcept
    cdef int explore(self) except -1
    cdef void close_fans(self, int main) noexcept
    cdef int split_off(self, int main, int node) noexcept
    cdef void forget_departed(self) noexcept
    cdef vector[long long] by_new_nodes(self, list trees, list origins, list values) except *
    cdef int give_way(self) except -1
    cdef int descend(self, int above) except -1
    cdef inline int emit(self, int above, int taxon) noexcept
