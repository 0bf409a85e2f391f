"""The look-ahead: what the taxa behind the vertices' arms say about a shape, processed or not.

Take a branch of the supertree. From each vertex, at most one arm leads across it, and the taxa
behind the other arms are on the vertex's own side. So a split of the scope is feasible only if at
most one arm per vertex can be chosen to *cross*, such that the arms that *stay* on opposite sides
share no taxon. That is 2-SAT. A taxon has one arm, itself, which stays.

The paper has no such filter. It only removes states that no solution has.
"""
from cpython.array cimport array

from treeaccord.trees._ints cimport ints


cdef class Crossings:
    """Says whether ranges of two trees' leaves share a taxon: a wavelet matrix, in O(log n)."""

    def __init__(self, int leaves, int other_leaves, const vector[int]& places):
        """`places` has, for each leaf of one tree, its place in the other or -1."""
        cdef vector[int] values, ones
        cdef int i, value, kept, bit = 0
        self.first.assign(leaves + 1, 0)
        self.second.assign(other_leaves + 1, 0)
        for i in range(leaves):
            self.first[i + 1] = self.first[i] + (places[i] >= 0)
            if places[i] >= 0:
                values.push_back(places[i])
                self.second[places[i] + 1] = 1
        for i in range(other_leaves):
            self.second[i + 1] += self.second[i]
        while other_leaves >> bit:
            bit += 1
        self.zeros.resize(bit)
        for bit in range(bit - 1, -1, -1):
            kept = 0
            ones.clear()
            self.zeros[bit].push_back(0)
            for i in range(<int>values.size()):
                value = values[i]
                if value >> bit & 1:
                    ones.push_back(value)
                else:
                    values[kept] = value
                    kept += 1
                self.zeros[bit].push_back(kept)
            values.resize(kept)
            values.insert(values.end(), ones.begin(), ones.end())

    cdef int below(self, int low, int high, int bound) noexcept:
        """How many of the shared taxa from `low` to `high` have a place below `bound`."""
        cdef int count = 0, bit = self.zeros.size()
        cdef int* zeros
        while bit and low < high:
            bit -= 1
            zeros = self.zeros[bit].data()
            if bound >> bit & 1:
                count += zeros[high] - zeros[low]
                low += self.zeros[bit].back() - zeros[low]
                high += self.zeros[bit].back() - zeros[high]
            else:
                low, high = zeros[low], zeros[high]
        return count

    cdef bint overlap(self, Arm one, Arm other) noexcept:
        cdef int low = self.first[one.low], high = self.first[one.high]
        cdef int both = self.below(low, high, other.high) - self.below(low, high, other.low)
        cdef int ours = high - low, theirs = self.second[other.high] - self.second[other.low]
        if one.outside and other.outside:
            return self.first.back() - ours - theirs + both > 0
        if one.outside:
            return theirs > both
        return ours > both if other.outside else both > 0


cdef class Lookahead:
    """Vertices below `taxa` are taxa; :meth:`add_tree` adds the others in order."""

    def __init__(self, int taxa, bint enabled):
        self.taxa, self.enabled, self.orders, self.crossings = taxa, enabled, [], {}
        self.first_arm.push_back(0)

    def add_tree(self, array leaves, list arms):
        """`arms` has, for each inner node, the (low, high, outside) of its arms, best first."""
        cdef int* leaf = ints(leaves)
        cdef int i
        self.place.resize(self.place.size() + 1)
        for i in range(len(leaves)):
            self.place.back()[leaf[i]] = i
        for own in arms:
            self.tree_of.push_back(len(self.orders))
            for low, high, outside in own[:ARMS]:
                self.arm.push_back(Arm(low, high, outside))
            self.first_arm.push_back(self.arm.size())
        self.orders.append(leaves)

    def focus(self, dict vertices):
        """Prepare for shapes on a scope, given the vertex in each slot."""
        cdef int s, u, i, j, count = 0
        cdef int slot[SLOTS]
        cdef int vertex[SLOTS]
        self.taxon_slots = self.cached_scope = 0
        for s, u in vertices.items():
            if not 0 <= s < SLOTS:
                raise IndexError("no such slot")
            self.apart[s], self.arms[s] = 0, 1
            if u < self.taxa:
                self.taxon_slots |= 1ULL << s
            else:
                self.arms[s] = self.first_arm[u - self.taxa + 1] - self.first_arm[u - self.taxa]
            for i in range(self.arms[s]):
                for j in range(ARMS):
                    self.meets[s][i][j] = 0
            for i in range(count if self.enabled else 0):
                if u > vertex[i]:
                    self.relate(s, u, slot[i], vertex[i])
                else:
                    self.relate(slot[i], vertex[i], s, u)
            slot[count], vertex[count] = s, u
            count += 1

    cdef int relate(self, int s, int u, int t, int v) except -1:
        """Record which arms of the vertices u > v, in slots s and t, share a taxon."""
        if u < self.taxa:
            return 0
        cdef long long key = <long long>u << 32 | v
        cdef int i, j, row, matrix, columns = 0
        cdef bint apart = v >= self.taxa and self.tree_of[u - self.taxa] == self.tree_of[v - self.taxa]
        if not self.known.count(key):
            if self.known.size() > 1 << 16:
                self.known.clear()
            matrix = self.overlaps(u, v, self.arms[s], self.arms[t])
            self.known[key] = matrix
        matrix = self.known[key]
        for i in range(self.arms[s]):
            row = matrix >> ARMS * i & (1 << ARMS) - 1
            # On one node, each arm of either vertex would have its own direction.
            apart |= row & (row - 1 | columns) != 0
            columns |= row
            for j in range(self.arms[t]):
                if row >> j & 1:
                    self.meets[s][i][j] |= 1ULL << t
                    self.meets[t][j][i] |= 1ULL << s
        if apart:
            self.apart[s] |= 1ULL << t
            self.apart[t] |= 1ULL << s
        return 0

    cdef int overlaps(self, int u, int v, int rows, int columns) except -1:
        """A bit matrix of which arms of the inner vertex u share a taxon with which of v."""
        cdef int tree = self.tree_of[u - self.taxa], other, i, j, at, matrix = 0
        cdef Arm* ours = &self.arm[self.first_arm[u - self.taxa]]
        cdef vector[int] places
        if v < self.taxa:
            for i in range(rows if self.place[tree].count(v) else 0):
                at = self.place[tree][v]
                matrix |= ((ours[i].low <= at < ours[i].high) != ours[i].outside) << ARMS * i
            return matrix
        other = self.tree_of[v - self.taxa]
        cdef Arm* theirs = &self.arm[self.first_arm[v - self.taxa]]
        cdef Crossings crossings = self.crossings.get((tree, other))
        if crossings is None:
            for j in self.orders[tree]:
                at = self.place[other][j] if self.place[other].count(j) else -1
                places.push_back(at)
            crossings = Crossings(places.size(), len(self.orders[other]), places)
            self.crossings[tree, other] = crossings
        for i in range(rows):
            for j in range(columns):
                matrix |= crossings.overlap(ours[i], theirs[j]) << ARMS * i + j
        return matrix

    cdef bint allows(self, Mask side, Mask scope) noexcept:
        if not self.enabled:
            return True
        if scope != self.cached_scope:
            self.cache.clear()
            self.cached_scope = scope
        if not self.cache.count(side):
            self.cache[side] = self.solve(side, scope)
        return self.cache[side]

    cdef bint solve(self, Mask side, Mask scope) noexcept:
        """Even, Itai and Shamir: a choice that propagates without contradiction is safe."""
        cdef Mask stays[ARMS]
        cdef Mask crosses[ARMS]
        cdef Mask saved[2 * ARMS]
        cdef int s, i, j
        for j in range(ARMS):
            stays[j] = crosses[j] = 0
        for s in range(SLOTS):
            if (scope & self.taxon_slots) >> s & 1 and not self.stay(s, 0, side, scope, stays, crosses):
                return False
        for s in range(SLOTS):
            for i in range(self.arms[s] if scope >> s & 1 else 0):
                if (stays[i] | crosses[i]) >> s & 1:
                    continue
                for j in range(ARMS):
                    saved[j], saved[ARMS + j] = stays[j], crosses[j]
                if self.stay(s, i, side, scope, stays, crosses):
                    continue
                for j in range(ARMS):
                    stays[j], crosses[j] = saved[j], saved[ARMS + j]
                crosses[i] |= 1ULL << s
                for j in range(self.arms[s]):
                    if j != i and not self.stay(s, j, side, scope, stays, crosses):
                        return False
        return True

    cdef bint stay(self, int s, int i, Mask side, Mask scope, Mask* stays, Mask* crosses) noexcept:
        """Let arm i of slot s stay, and draw the consequences. False on a contradiction."""
        cdef Mask opposite = scope & ~side if side >> s & 1 else side, forced
        cdef int j, t, other
        if (stays[i] | crosses[i]) >> s & 1:
            return stays[i] >> s & 1
        stays[i] |= 1ULL << s
        for j in range(ARMS):
            forced = self.meets[s][i][j] & opposite & ~crosses[j]
            if forced & (stays[j] | self.taxon_slots):
                return False
            crosses[j] |= forced
            t = 0
            while forced:
                for other in range(self.arms[t] if forced & 1 else 0):
                    if other != j and not self.stay(t, other, side, scope, stays, crosses):
                        return False
                forced >>= 1
                t += 1
        return True
