"""Searches the sets of taxa on which no two trees disagree about any quartet.

The search is depth first, and can be paused. It is a Russian doll search (Ostergard 2002): it
solves the last taxon, then the last two, and so on, and each answer bounds the searches after it.
"""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport ints
from treeaccord.trees._masks cimport Mask, bit_count, lowest

cdef enum:
    WORDS = 3

MOST_TAXA = 64 * WORDS


cdef struct Taxa:
    Mask word[WORDS]


cdef Taxa NONE


cdef inline void unite(Taxa* taxa, const Taxa& other) noexcept:
    for word in range(WORDS):
        taxa.word[word] |= other.word[word]


cdef inline void remove(Taxa* taxa, const Taxa& other) noexcept:
    for word in range(WORDS):
        taxa.word[word] &= ~other.word[word]


cdef inline Taxa single(int taxon) noexcept:
    cdef Taxa taxa = NONE
    taxa.word[taxon >> 6] = 1ULL << (taxon & 63)
    return taxa


cdef inline int count(const Taxa& taxa) noexcept:
    cdef int total = 0
    for word in range(WORDS):
        total += bit_count(taxa.word[word])
    return total


cdef inline int first(const Taxa& taxa) noexcept:
    cdef int word
    for word in range(WORDS):
        if taxa.word[word]:
            return 64 * word + lowest(taxa.word[word])
    return -1


cdef inline int triple(int low, int middle, int high) noexcept:
    return high * (high - 1) * (high - 2) // 6 + middle * (middle - 1) // 2 + low


cdef inline int place_among(int taxon, int low, int high) noexcept:
    """0, 1 or 2, for the lowest, middle or highest of a triple."""
    return 0 if taxon == low else 2 if taxon == high else 1


cdef class KeptSide:
    """The search. Taxa are numbered from 0; those below `fixed` must stay, and are known to fit."""

    cdef int taxa, fixed, ways
    # For each triple and each way to add a fourth taxon, those that some tree adds that way: beside
    # the lowest, middle or highest taxon or, for agreement, in one polytomy with all three.
    cdef vector[Taxa] seen
    cdef vector[Taxa] barred  # For each triple, the fourth taxa on which two trees disagree.
    cdef vector[Taxa] forbidden  # Larger sets that do not fit.
    cdef vector[int] chosen, most_from
    cdef vector[Taxa] candidates  # For each free taxon that is chosen, those that may follow it.
    cdef Taxa at_start
    cdef readonly int best  # The most free taxa that can stay, of those from `start` on.
    cdef int start

    def __init__(self, int taxa, int fixed, bint strict):
        self.taxa, self.fixed, self.start = taxa, fixed, taxa
        self.ways = 4 if strict else 3
        self.seen.assign(triple(0, 0, taxa) * self.ways, NONE)
        self.most_from.assign(taxa + 1, 0)

    def add_tree(self, array parents, array taxa):
        """Note how a tree resolves each of its quartets."""
        cdef int* parent = ints(parents)
        cdef int size = len(taxa), v, i, j, k
        cdef vector[Taxa] below = vector[Taxa](size, NONE)
        cdef vector[vector[Taxa]] around = vector[vector[Taxa]](size)
        cdef Taxa rest
        for v in range(size - 1, 0, -1):
            if ints(taxa)[v] >= 0:
                below[v] = single(ints(taxa)[v])
            unite(&below[parent[v]], below[v])
            around[parent[v]].push_back(below[v])
        for v in range(size):
            if v:
                rest = below[0]
                remove(&rest, below[v])
                around[v].push_back(rest)
            for i in range(<int>around[v].size()):
                for j in range(i):
                    for k in range(j):
                        self.add_fork(around[v][i], around[v][j], around[v][k], below[0])

    cdef void add_fork(self, Taxa one, Taxa two, Taxa three, Taxa others) noexcept:
        """Note the quartets of each triple that meets at one node, by these three branches."""
        cdef Taxa ones = one, twos, threes
        cdef Taxa* ways
        cdef int a, b, c, low, high
        remove(&others, one)
        remove(&others, two)
        remove(&others, three)
        while (a := take_first(&ones)) >= 0:
            twos = two
            while (b := take_first(&twos)) >= 0:
                threes = three
                while (c := take_first(&threes)) >= 0:
                    low, high = min(a, b, c), max(a, b, c)
                    ways = &self.seen[triple(low, a + b + c - low - high, high) * self.ways]
                    unite(&ways[place_among(a, low, high)], one)
                    unite(&ways[place_among(b, low, high)], two)
                    unite(&ways[place_among(c, low, high)], three)
                    if self.ways > 3:
                        unite(&ways[3], others)

    def begin(self):
        """Work out on which quartets the trees disagree, once they are all added."""
        cdef int at, way, taxon
        cdef Taxa earlier
        self.barred.assign(self.seen.size() // self.ways, NONE)
        for at in range(<int>self.barred.size()):
            earlier = NONE
            for way in range(at * self.ways, (at + 1) * self.ways):
                for word in range(WORDS):
                    self.barred[at].word[word] |= earlier.word[word] & self.seen[way].word[word]
                unite(&earlier, self.seen[way])
        vector[Taxa]().swap(self.seen)
        self.at_start = NONE
        for taxon in range(self.fixed, self.taxa):
            unite(&self.at_start, single(taxon))
        for taxon in range(self.fixed):
            self.at_start = self.choose(taxon, self.at_start)

    cdef Taxa choose(self, int taxon, Taxa possible) noexcept:
        """Choose a taxon above all those chosen, and return those that are still possible."""
        cdef int i, j
        cdef Taxa* row
        for j in range(<int>self.chosen.size()):
            row = &self.barred[triple(0, self.chosen[j], taxon)]
            for i in range(j):
                remove(&possible, row[self.chosen[i]])
        self.chosen.push_back(taxon)
        return possible

    cdef bint has_forbidden(self) noexcept:
        cdef Taxa chosen = NONE, left
        cdef int taxon
        for taxon in self.chosen:
            unite(&chosen, single(taxon))
        for left in self.forbidden:
            remove(&left, chosen)
            if first(left) < 0:
                return True
        return False

    def search(self, long long steps):
        """Go on for so many steps. Returns early with a set that would beat the best, or None.

        Such a set must then be answered with :meth:`accept` or :meth:`forbid`.
        """
        cdef int depth, taxon, most
        cdef Taxa possible
        while steps > 0:
            depth = self.candidates.size()
            steps -= 8 + self.chosen.size() * self.chosen.size() // 2
            if not depth:
                self.most_from[self.start] = self.best
                if self.start == self.fixed:
                    break
                self.start -= 1
                taxon, possible = self.start, self.at_start
                if not possible.word[taxon >> 6] >> (taxon & 63) & 1:
                    continue
                while take_first(&possible) != taxon:
                    pass
            else:
                taxon = take_first(&self.candidates.back())
                possible = self.candidates.back()
                most = min(self.most_from[taxon], 1 + count(possible)) if taxon >= 0 else 0
                if taxon < 0 or depth + most <= self.best:
                    self.retreat()
                    continue
            self.candidates.push_back(self.choose(taxon, possible))
            if self.forbidden.size() and self.has_forbidden():
                self.retreat()
            elif depth >= self.best:
                return list(self.chosen)
        return None

    cdef void retreat(self) noexcept:
        self.chosen.pop_back()
        self.candidates.pop_back()

    @property
    def unsolved(self):
        """How many free taxa `best` does not cover yet."""
        if self.candidates.size():
            return self.start - self.fixed + 1
        return self.start - self.fixed

    def accept(self):
        """One more taxon can add only one to the best, so the search from this start is over."""
        self.best += 1
        while self.candidates.size():
            self.retreat()

    def forbid(self, taxa):
        self.forbidden.push_back(NONE)
        for taxon in taxa:
            unite(&self.forbidden.back(), single(taxon))
        self.retreat()


cdef inline int take_first(Taxa* taxa) noexcept:
    cdef int taxon = first(taxa[0])
    if taxon >= 0:
        taxa.word[taxon >> 6] &= taxa.word[taxon >> 6] - 1
    return taxon
