"""Local search for a binary supertree that displays the heaviest set of input splits.

A move prunes a subtree and regrafts it on the best branch. Its place matters only to splits that
have a side B without any of its taxa, and other taxa C beside it. If the rest of the supertree
parts B from C, the split is displayed unless the subtree goes among B. So one pass over the inputs
scores every branch, as in Bansal et al. (2010).

The supertree is kept rooted and numbered in preorder, so that the branches among B are a range of
*places*. A move then reads only the inputs that it can change, and not the whole supertree.
"""
from cpython.array cimport array
from libcpp.algorithm cimport lower_bound, sort
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, draw, ints


cdef struct Span:
    # Some leaves of an input: the ranks of those that stay, and whether any other is pruned.
    int low, high, count
    bint pruned


cdef struct Stretch:
    # Consecutive places that are equally good.
    int first, length
    long long gain


cdef inline Span merged(Span one, Span other) noexcept:
    return Span(
        min(one.low, other.low),
        max(one.high, other.high),
        one.count + other.count,
        one.pruned or other.pruned,
    )


cdef class Climber:
    """A supertree, and the weighted inputs that it is moved to suit."""

    cdef int taxa, stamp
    cdef unsigned long long random
    # The supertree by node. Those below `taxa` are the leaves; the root halves a branch.
    cdef int root
    cdef vector[int] up, left, right, place
    # The same by place.
    cdef vector[int] node, above, end
    # The inputs, laid end to end, and the leaves of each taxon.
    cdef vector[int] start, parent, taxon, tree_of
    cdef vector[long long] weight
    cdef vector[vector[int]] leaves_of
    # For each input, the places of its taxa in order. A leaf's rank is its index there, or -1.
    cdef vector[vector[int]] ranked
    cdef vector[int] rank
    # For one move.
    cdef int newcomer
    cdef vector[int] touched, touched_at, next_rank, staying, stack, borders, border_at
    cdef vector[long long] step  # By how much each border's place is better than that before it.
    cdef vector[Span] below, beside
    cdef vector[Stretch] stretches
    cdef long long shortfall  # The weight that even the best branch does not get.

    cdef readonly long long work  # The nodes read so far.
    cdef public int favoured_size  # If set, a subtree with k times its nodes moves only once in k.

    def __init__(self, list trees, list weights, int taxa, unsigned long long seed):
        cdef array parents, labels, own
        cdef int v, base
        self.taxa, self.random, self.newcomer = taxa, seed, -1
        self.leaves_of.resize(taxa)
        for (parents, labels), own in zip(trees, weights):
            base = self.parent.size()
            for v in range(len(parents)):
                self.parent.push_back(base + ints(parents)[v])
                self.taxon.push_back(ints(labels)[v])
                self.tree_of.push_back(self.start.size())
                self.weight.push_back(own.data.as_longlongs[v])
                if self.taxon.back() >= 0:
                    self.leaves_of[self.taxon.back()].push_back(base + v)
            self.start.push_back(base)
        self.touched_at.resize(self.start.size(), 0)
        self.next_rank.resize(self.start.size())
        self.ranked.resize(self.start.size())
        self.start.push_back(self.parent.size())
        self.below.resize(self.parent.size())
        self.beside.resize(self.parent.size())
        self.step.resize(2 * taxa + 1)
        self.border_at.resize(2 * taxa + 1, 0)

    def load(self, array parents, array taxa):
        """Start from a tidy tree of three or more taxa. Its polytomies are resolved anyhow."""
        cdef int* parent = ints(parents)
        cdef vector[int] top = vector[int](len(parents), -1)
        cdef int v
        self.up.assign(self.taxa, -1)
        self.left = self.right = self.place = self.up
        self.rank.assign(self.parent.size(), -1)
        for v in range(<int>self.ranked.size()):
            self.ranked[v].clear()
        for v in range(len(parents) - 1, 0, -1):
            if ints(taxa)[v] >= 0:
                top[v] = ints(taxa)[v]
                self.make_room_for(top[v])
            if top[parent[v]] < 0:
                top[parent[v]] = top[v]
            else:
                top[parent[v]] = self.new_fork(top[v], top[parent[v]])
        self.root = top[0]
        self.number_all()

    def tree(self):
        """The supertree's parents and taxa, parents first."""
        cdef vector[int] taxa = self.node
        cdef size_t at
        for at in range(taxa.size()):
            if taxa[at] >= self.taxa:
                taxa[at] = -1
        return copy_ints(self.above), copy_ints(taxa)

    def insert(self, int leaf, bint only_if_free=False):
        """Add a taxon on the best branch, if it is not there yet. False if it was not added.

        With `only_if_free`, it stays out unless all its splits are displayed there.
        """
        cdef int tree, host
        if self.place[leaf] >= 0:
            return False
        self.begin_move()
        self.newcomer = leaf
        self.touch_trees_of(leaf)
        for tree in self.touched:
            self.staying = self.ranked[tree]
            self.score(tree, 0, 0, inside_stays=False)
        self.newcomer = -1
        self.list_stretches(1, self.node.size(), 0, 0)
        cdef Stretch chosen = self.choose()
        if only_if_free and self.shortfall > chosen.gain:
            return False
        host = self.node[chosen.first]
        self.make_room_for(leaf)
        self.graft(self.new_fork(leaf, leaf), leaf, host)
        self.number_all()
        return True

    def move(self, int index):
        """Make one of the 3n - 2 moves. True if that gains something.

        The first 2n - 1 each regraft the subtree below a node. The others each regraft all that is
        above an inner node, which is to root the subtree below it anew.
        """
        cdef int nodes = self.up.size()
        cdef bint inside_stays = index >= nodes
        cdef int top = index - nodes + self.taxa if inside_stays else index
        cdef int low = self.place[top], high = self.end[low], now
        if top == self.root:
            return False
        if self.favoured_size and <int>draw(&self.random, high - low) >= self.favoured_size:
            return False
        self.score_all(low, high, inside_stays)
        if inside_stays:
            now = low + 1
            self.list_stretches(low + 1, high, 0, 0)
        else:
            now = self.place[self.sibling(top)]
            self.list_stretches(1, self.node.size(), low, high)
        cdef Stretch chosen = self.choose()
        cdef long long gain = chosen.gain - self.gain_at(now)
        if inside_stays:
            self.root_anew(top, self.node[chosen.first])
        else:
            self.regraft(top, self.node[chosen.first])
        return gain > 0

    # Scoring.

    cdef void begin_move(self) noexcept:
        self.stamp += 1
        self.touched.clear()
        self.borders.clear()
        self.shortfall = 0

    cdef inline void touch_trees_of(self, int taxon) noexcept:
        cdef int leaf, tree
        for leaf in self.leaves_of[taxon]:
            tree = self.tree_of[leaf]
            if self.touched_at[tree] != self.stamp:
                self.touched_at[tree], self.next_rank[tree] = self.stamp, self.rank[leaf]
                self.touched.push_back(tree)

    cdef void score_all(self, int low, int high, bint inside_stays) noexcept:
        """Score the inputs that have taxa both inside and outside a range of places."""
        cdef int at, tree, first, last, total, stay
        cdef vector[int]* ranked
        self.begin_move()
        for at in range(low, high):
            if self.node[at] < self.taxa:
                self.touch_trees_of(self.node[at])
        self.work += high - low
        for tree in self.touched:
            ranked, first = &self.ranked[tree], self.next_rank[tree]
            last = lower_bound(ranked.begin() + first, ranked.end(), high) - ranked.begin()
            total = ranked.size()
            stay = last - first if inside_stays else total - (last - first)
            if stay < 3 or stay == total:
                continue
            if inside_stays:
                self.staying.assign(ranked.begin() + first, ranked.begin() + last)
            else:
                self.staying.assign(ranked.begin(), ranked.begin() + first)
                self.staying.insert(self.staying.end(), ranked.begin() + last, ranked.end())
            self.score(tree, first, last, inside_stays)

    cdef void score(self, int tree, int first, int last, bint inside_stays) noexcept:
        """Credit each split of an input, whose ranks from `first` to `last` are inside."""
        cdef int begin = self.start[tree], stop = self.start[tree + 1], v, p, rank
        cdef Span empty = Span(self.staying.size(), -1, 0, False)
        self.work += stop - begin
        for v in range(begin, stop):
            self.below[v] = self.beside[v] = empty
        for v in range(stop - 1, begin, -1):
            rank = self.rank[v]
            if rank < 0:
                if self.newcomer >= 0 and self.taxon[v] == self.newcomer:
                    self.below[v].pruned = True
            elif (first <= rank < last) != inside_stays:
                self.below[v].pruned = True
            else:
                if inside_stays:
                    rank -= first
                elif rank >= last:
                    rank -= last - first
                self.below[v] = Span(rank, rank, 1, False)
            p = self.parent[v]
            self.beside[v] = self.below[p]
            self.below[p] = merged(self.below[p], self.below[v])
        for v in range(begin + 1, stop):
            p = self.parent[v]
            self.beside[v] = merged(self.beside[v], self.beside[p])
            self.beside[p] = merged(self.beside[p], self.below[v])
            if self.weight[v] and not self.below[v].pruned:
                self.credit(self.below[v], self.beside[v], self.weight[v])
            elif self.weight[v] and not self.beside[v].pruned:
                self.credit(self.beside[v], self.below[v], self.weight[v])

    cdef void credit(self, Span b, Span c, long long weight) noexcept:
        """Reward the branches from which the pruned subtree would show the split."""
        cdef int top
        if b.count < 2 or c.count < 1:
            return
        top = self.clade_of(b)
        if top >= 0:
            self.add_step(top + 1, -weight)
            self.add_step(self.end[top], weight)
            return
        self.shortfall += weight
        top = self.clade_of(c)
        if top >= 0:
            while self.is_alone(c, self.above[top]):
                top = self.above[top]
            self.add_step(top, weight)
            self.add_step(self.end[top], -weight)

    cdef inline int clade_of(self, Span span) noexcept:
        """The common ancestor of some of an input's leaves, or -1 if others are below it too."""
        if span.high - span.low + 1 != span.count:
            return -1
        cdef int top = self.staying[span.low]
        while self.end[top] <= self.staying[span.high]:
            top = self.above[top]
        return top if self.is_alone(span, top) else -1

    cdef inline bint is_alone(self, Span span, int top) noexcept:
        if span.low > 0 and self.staying[span.low - 1] >= top:
            return False
        is_last = span.high + 1 == <int>self.staying.size()
        return is_last or self.staying[span.high + 1] >= self.end[top]

    cdef inline void add_step(self, int place, long long weight) noexcept:
        if self.border_at[place] != self.stamp:
            self.border_at[place], self.step[place] = self.stamp, 0
            self.borders.push_back(place)
        self.step[place] += weight

    # Choosing.

    cdef void list_stretches(self, int low, int high, int gap_low, int gap_high) noexcept:
        """Cut the places from `low` to `high`, less those of a gap, where the gain changes."""
        cdef int at, place
        cdef long long gain = 0
        for place in (low, high, gap_low, gap_high):
            self.add_step(place, 0)
        sort(self.borders.begin(), self.borders.end())
        self.stretches.clear()
        for at in range(<int>self.borders.size() - 1):
            place = self.borders[at]
            gain += self.step[place]
            if low <= place < high and not gap_low <= place < gap_high:
                self.stretches.push_back(Stretch(place, self.borders[at + 1] - place, gain))
        self.work += self.borders.size()

    cdef long long gain_at(self, int place) noexcept:
        cdef int at = 0
        while self.stretches[at].first + self.stretches[at].length <= place:
            at += 1
        return self.stretches[at].gain

    cdef Stretch choose(self) noexcept:
        """One of the best places at random: drifting finds moves that standing still would not."""
        cdef Stretch stretch, chosen = self.stretches[0]
        cdef int ties = 0
        for stretch in self.stretches:
            if stretch.gain > chosen.gain:
                chosen, ties = stretch, stretch.length
            elif stretch.gain == chosen.gain:
                ties += stretch.length
                if <int>draw(&self.random, ties) < stretch.length:
                    chosen = stretch
        return Stretch(chosen.first + draw(&self.random, chosen.length), 1, chosen.gain)

    # Changing the supertree.

    cdef inline int sibling(self, int v) noexcept:
        return self.left[self.up[v]] + self.right[self.up[v]] - v

    cdef int new_fork(self, int one, int other) noexcept:
        cdef int fork = self.up.size()
        self.up.push_back(-1)
        self.place.push_back(-1)
        self.left.push_back(one)
        self.right.push_back(other)
        self.up[one] = self.up[other] = fork
        return fork

    cdef void take_place_of(self, int old, int new) noexcept:
        cdef int above = self.up[old]
        self.up[new] = above
        if above < 0:
            self.root = new
        elif self.left[above] == old:
            self.left[above] = new
        else:
            self.right[above] = new

    cdef void graft(self, int fork, int top, int host) noexcept:
        self.take_place_of(host, fork)
        self.left[fork], self.right[fork] = host, top
        self.up[host] = self.up[top] = fork

    cdef void regraft(self, int top, int host) noexcept:
        """Move a subtree to the branch above `host`, and number anew all that it has passed."""
        cdef int fork = self.up[top], sibling = self.sibling(top), at = self.place[fork]
        if host == fork or host == sibling:
            return
        while not at <= self.place[host] < self.end[at]:
            at = self.above[at]
        cdef int around = self.node[at]
        self.take_place_of(fork, sibling)
        self.graft(fork, top, host)
        if around == fork:
            around = sibling
        elif around == host:
            around = fork
        self.number(around, at)

    cdef void root_anew(self, int top, int host) noexcept:
        """Slide the root of a subtree down to the branch above `host`, one node at a time."""
        cdef int at = self.place[host], toward, child, other
        if self.up[host] == top:
            return
        while self.up[host] != top:
            child = self.child_toward(top, at)
            toward = self.child_toward(child, at)
            other = self.sibling(child)
            self.left[child], self.right[child] = self.sibling(toward), other
            self.left[top], self.right[top] = child, toward
            self.up[other], self.up[toward] = child, top
        self.number(top, self.place[top])

    cdef inline int child_toward(self, int v, int at) noexcept:
        cdef int place = self.place[self.right[v]]
        return self.right[v] if place <= at < self.end[place] else self.left[v]

    cdef void make_room_for(self, int taxon) noexcept:
        cdef int leaf
        for leaf in self.leaves_of[taxon]:
            self.ranked[self.tree_of[leaf]].push_back(2 * self.taxa)

    cdef void number_all(self) noexcept:
        cdef int size = 2 * (self.up.size() - self.taxa) + 1
        self.node.resize(size)
        self.above.resize(size)
        self.end.resize(size)
        self.number(self.root, 0)

    cdef void number(self, int top, int low) noexcept:
        """Give a subtree the places from `low` on, and its leaves their ranks in the inputs."""
        cdef int at = low, v
        self.stamp += 1
        self.stack.assign(1, top)
        while self.stack.size():
            v = self.stack.back()
            self.stack.pop_back()
            self.node[at], self.place[v], self.end[at] = v, at, at + 1
            self.above[at] = -1
            if v != self.root:
                self.above[at] = self.place[self.up[v]]
            if v < self.taxa:
                self.rank_leaves(v, low)
            else:
                self.stack.push_back(self.right[v])
                self.stack.push_back(self.left[v])
            at += 1
        for v in range(at - 1, low, -1):
            self.end[self.above[v]] = max(self.end[self.above[v]], self.end[v])
        self.work += at - low

    cdef inline void rank_leaves(self, int taxon, int low) noexcept:
        """Give a taxon the next rank in each input. The ranks of places below `low` stand."""
        cdef int leaf, tree, first
        cdef vector[int]* ranked
        for leaf in self.leaves_of[taxon]:
            tree = self.tree_of[leaf]
            ranked = &self.ranked[tree]
            if self.touched_at[tree] != self.stamp:
                self.touched_at[tree] = self.stamp
                first = lower_bound(ranked.begin(), ranked.end(), low) - ranked.begin()
                self.next_rank[tree] = first
            self.rank[leaf] = self.next_rank[tree]
            ranked[0][self.rank[leaf]] = self.place[taxon]
            self.next_rank[tree] += 1


def merge_leaves(array parents, array taxa, int merged):
    """The taxa with only the first of the leaves `merged`, and the branches between those."""
    cdef int* parent = ints(parents)
    cdef array result = taxa[:]
    cdef int* taxon = ints(result)
    cdef vector[int] below = vector[int](len(taxa), 0)
    cdef int v, first = 0
    for v in range(len(taxa) - 1, 0, -1):
        if taxon[v] == merged:
            below[v], taxon[v], first = 1, -1, v
        below[parent[v]] += below[v]
    parting = [v for v in range(1, len(taxa)) if 0 < below[v] < below[0] and v != first]
    if first:
        taxon[first] = merged
    return result, parting
