"""The kernel that joins clusters in the order of their mean age, if they are sisters in each
*guide* that has both. The guides are rooted trees that the result must display.

A cluster goes by one of its taxa, and is a leaf of each guide that has any of them.
"""
from cpython.array cimport array
from libcpp.map cimport map
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport ints, scrambled

from treeaccord.limits import checkpoint

cdef enum:
    SISTERS = 8  # In a polytomy, a cluster is tried with so many of the others.
    NOWHERE = -1

ctypedef pair[int, int] Pair


cdef struct Node:
    # Of a guide. It is `waiting` for so many children to become one cluster each. The places of the
    # clusters that hang from it are a list, which starts at `last`.
    int parent, waiting, last
    double age
    bint is_dated


cdef struct Place:
    int cluster, node, before, after


cdef struct Mean:
    double age  # NOWHERE if the clusters cannot join.
    bint is_dated


cdef class Joins:
    """The joins are numbered after the taxa. A key is the same whenever a cluster is made alike."""

    cdef vector[Node] nodes
    cdef vector[Place] places
    cdef vector[map[int, int]] place_of  # For each cluster, by guide.
    cdef vector[vector[int]] barred
    cdef vector[int] top
    cdef priority_queue[pair[double, Pair]] queue
    cdef vector[Pair] proposed
    cdef set banned
    cdef readonly int unfinished  # How many guides are not yet within one cluster.
    cdef readonly vector[int] parents
    cdef readonly vector[double] ages  # Of each join; 0 for a taxon, or if no timetree dates it.
    cdef readonly vector[unsigned long long] keys

    def __init__(self, int taxa, set banned):
        cdef int taxon
        self.banned = banned
        self.place_of.resize(taxa)
        self.barred.resize(taxa)
        self.parents.resize(taxa, NOWHERE)
        self.ages.resize(taxa, 0)
        for taxon in range(taxa):
            self.top.push_back(taxon)
            self.keys.push_back(scrambled(taxon + 1))

    def add(self, array parents, array taxa, vector[double] ages, bint is_dated):
        """Add a guide. Ages that are not its own count only where no others do."""
        cdef int* parent = ints(parents)
        cdef int* taxon = ints(taxa)
        cdef int v, above, first = self.nodes.size()
        for v in range(len(parents)):
            above = first + parent[v] if v else NOWHERE
            self.nodes.push_back(Node(above, 0, NOWHERE, ages[v], is_dated))
            if taxon[v] >= 0:
                self.place_of[taxon[v]][self.unfinished] = self.places.size()
                self.places.push_back(Place(taxon[v], above, NOWHERE, NOWHERE))
                self.hang(self.places.size() - 1, above)
            elif v:
                self.nodes[above].waiting += 1
        self.unfinished += 1

    def run(self):
        """Make all the joins that can be made. A pair's age changes as its clusters grow."""
        cdef Pair two
        cdef Mean mean
        cdef double queued
        while True:
            for two in self.proposed:
                mean = self.mean(two.first, two.second)
                if mean.age >= 0:
                    self.queue.push(pair[double, Pair](-mean.age, two))
            self.proposed.clear()
            if self.queue.empty():
                return
            queued, two = -self.queue.top().first, self.queue.top().second
            self.queue.pop()
            mean = self.mean(two.first, two.second)
            if mean.age == queued:
                checkpoint()
                self.join(two.first, two.second, mean)
            elif mean.age >= 0:
                self.proposed.push_back(two)

    cdef void hang(self, int place, int node) noexcept:
        cdef int cluster = self.places[place].cluster, sister = self.nodes[node].last
        self.places[place] = Place(cluster, node, sister, NOWHERE)
        self.nodes[node].last = place
        if sister != NOWHERE:
            self.places[sister].after = place
        for _ in range(SISTERS):
            if sister != NOWHERE:
                self.proposed.push_back(Pair(cluster, self.places[sister].cluster))
                sister = self.places[sister].before

    cdef void unhang(self, int place) noexcept:
        cdef Place own = self.places[place]
        if own.before != NOWHERE:
            self.places[own.before].after = own.after
        if own.after != NOWHERE:
            self.places[own.after].before = own.before
        else:
            self.nodes[own.node].last = own.before

    cdef unsigned long long key(self, int one, int other) noexcept:
        return scrambled(self.keys[self.top[one]] + self.keys[self.top[other]])

    cdef Mean mean(self, int one, int other):
        """The mean age at which two clusters are sisters, if they are wherever they meet."""
        cdef int node, dated = 0, rough = 0
        cdef double dated_sum = 0, rough_sum = 0
        if self.place_of[one].size() > self.place_of[other].size():
            one, other = other, one
        for entry in self.place_of[one]:
            if self.place_of[other].count(entry.first):
                node = self.places[entry.second].node
                if node != self.places[self.place_of[other][entry.first]].node:
                    return Mean(age=NOWHERE, is_dated=False)
                if self.nodes[node].is_dated:
                    dated, dated_sum = dated + 1, dated_sum + self.nodes[node].age
                else:
                    rough, rough_sum = rough + 1, rough_sum + self.nodes[node].age
        if self.banned and self.key(one, other) in self.banned:
            self.barred[one].push_back(other)
            self.barred[other].push_back(one)
        elif dated:
            return Mean(age=dated_sum / dated, is_dated=True)
        elif rough:
            return Mean(age=rough_sum / rough, is_dated=False)
        return Mean(age=NOWHERE, is_dated=False)

    cdef void join(self, int one, int other, Mean mean) noexcept:
        """The cluster that is in more guides takes the other in, and moves up where it is alone."""
        cdef int place, node, cluster, partner
        cdef double age = mean.age if mean.is_dated else 0
        if self.place_of[one].size() < self.place_of[other].size():
            one, other = other, one
        self.keys.push_back(self.key(one, other))
        self.ages.push_back(age)
        self.parents[self.top[one]] = self.parents[self.top[other]] = self.parents.size()
        self.top[one] = self.parents.size()
        self.parents.push_back(NOWHERE)
        for cluster in (one, other):
            for partner in self.barred[cluster]:
                if partner != one:
                    self.proposed.push_back(Pair(one, partner))
            self.barred[cluster].clear()
        for entry in self.place_of[other]:
            place, node = entry.second, self.places[entry.second].node
            self.unhang(place)
            if self.place_of[one].count(entry.first):
                self.unhang(self.place_of[one][entry.first])
            if self.nodes[node].last == NOWHERE and not self.nodes[node].waiting:
                node = self.nodes[node].parent
                if node == NOWHERE:
                    self.place_of[one].erase(entry.first)
                    self.unfinished -= 1
                    continue
                self.nodes[node].waiting -= 1
            self.places[place].cluster, self.place_of[one][entry.first] = one, place
            self.hang(place, node)
        self.place_of[other].clear()
