"""BUILD (Aho et al. 1981) for rooted trees, with Ng and Wormald's closure for agreement.

A component holds, for each tree, some *clusters*: nodes whose subtrees lie in it. A tree with just
one replaces it by its children. Clusters that share a taxon are connected. If that leaves two or
more parts, they are the children of a supertree node; if one, the trees are stuck.

Finding the parts afresh at each level would cost size times depth. As in Deng and Fernandez-Baca
(2016), searches start from the new clusters only, take turns, and stop when one is left. That one
is the main part, which is never walked, so a split costs about as much as its smaller parts.
"""
from cpython.array cimport array
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from treeaccord.trees._ints cimport copy_ints, find, ints

from treeaccord.limits import checkpoint

cdef enum:
    TURN = 12  # Leaves that a search reads from one cluster before it moves on.
    TURNS_PER_CHECKPOINT = 1 << 16


cdef class Build:
    """One run, on rooted trees whose largest children come last and whose taxa are below `taxa`."""

    def __init__(self, list trees, int taxa, bint strict):
        cdef Task task
        cdef int i
        self.strict, self.stuck = strict, []
        self.load(trees, taxa)
        if self.waiting.size():
            self.tasks.push_back(Task(0, -1))
        while self.tasks.size():
            task = self.tasks.back()
            self.tasks.pop_back()
            self.task += 1
            self.members.clear()
            self.singles.clear()
            self.starts.clear()
            for i in range(task.start, <int>self.waiting.size()):
                self.enter(self.waiting[i])
                self.singles.push_back(self.cluster[self.waiting[i]].tree)
            self.waiting.resize(task.start)
            self.descend(task.above)

    def supertree(self):
        """Parents and taxa, parents first. It is complete if nothing is `stuck`."""
        return copy_ints(self.out_parent), copy_ints(self.out_taxon)

    cdef int load(self, list trees, int taxa) except -1:
        """Lay the trees end to end, and make each one's root a cluster that waits."""
        cdef array parents, labels
        cdef int* parent
        cdef int* label
        cdef int tree, base = 0, leaf = 0, low, v, n, total = 0
        cdef vector[int] latest = vector[int](taxa, -1)
        for tree in range(len(trees)):
            total += len(trees[tree][0])
        self.nodes_below.assign(total, 1)
        self.leaves_below.assign(total, 0)
        self.taxon.reserve(total)
        self.twin.reserve(total)
        for parents, labels in trees:
            parent, label, n, low = ints(parents), ints(labels), len(parents), leaf
            for v in range(n):
                if label[v] < 0:
                    continue
                self.leaves_below[base + v] = 1
                self.taxon.push_back(label[v])
                self.twin.push_back(leaf)
                if latest[label[v]] >= 0:
                    self.twin[leaf] = self.twin[latest[label[v]]]
                    self.twin[latest[label[v]]] = leaf
                latest[label[v]] = leaf
                leaf += 1
            for v in range(n - 1, 0, -1):
                self.nodes_below[base + parent[v]] += self.nodes_below[base + v]
                self.leaves_below[base + parent[v]] += self.leaves_below[base + v]
            self.first_node.push_back(base)
            self.owner.resize(leaf, leaf - 1)
            self.waiting.push_back(low)
            base += n
            checkpoint()
        self.cluster.resize(leaf)
        for tree in range(len(trees)):
            low = self.waiting[tree]
            self.waiting[tree] = self.owner[low]
            self.cluster[self.owner[low]] = Cluster(self.first_node[tree], low, tree, 0, 0, 0, 0, 0)
        self.count.assign(len(trees), 0)
        self.mix.assign(len(trees), 0)
        return 0

    cdef inline void enter(self, int c) noexcept:
        cdef Cluster* cluster = &self.cluster[c]
        cluster.task = self.task
        self.count[cluster.tree] += 1
        self.mix[cluster.tree] ^= c
        self.clusters += 1
        self.weight += c - cluster.low + 1
        self.members.push_back(c)
        self.starts.push_back(c)

    cdef inline void leave(self, int c) noexcept:
        cdef Cluster* cluster = &self.cluster[c]
        cluster.task = 0
        self.count[cluster.tree] -= 1
        self.mix[cluster.tree] ^= c
        self.clusters -= 1
        self.weight -= c - cluster.low + 1
        if self.count[cluster.tree] == 1:
            self.singles.push_back(cluster.tree)

    cdef void expand(self, int c) noexcept:
        """Replace a cluster by its children. The largest keeps its number, and so its leaves."""
        cdef Cluster* cluster = &self.cluster[c]
        cdef int child = cluster.node + 1, last, leaf
        while True:
            last = cluster.low + self.leaves_below[child] - 1
            if last == c:
                break
            self.cluster[last] = Cluster(child, cluster.low, cluster.tree, 0, 0, 0, 0, 0)
            for leaf in range(cluster.low, last + 1):
                self.owner[leaf] = last
            self.weight -= last - cluster.low + 1
            self.enter(last)
            cluster.low = last + 1
            child += self.nodes_below[child]
        cluster.node = child
        self.starts.push_back(c)

    cdef inline void meet(self, int c, int g) noexcept:
        """Queue a cluster in the search from one start."""
        cdef Cluster* cluster = &self.cluster[c]
        cdef Group* group = &self.group[g]
        cluster.search, cluster.group = self.searches, g
        cluster.unread, cluster.next = cluster.low, -1
        if group.head < 0:
            group.head = c
        else:
            self.cluster[group.tail].next = c
        group.tail = c
        group.weight += c - cluster.low + 1
        self.met.push_back(c)

    cdef int explore(self) except -1:
        """Search from each start until only one search is unfinished, and return that one.

        The rings of twins make the graph Eulerian, so following them one way reaches a whole
        part. The starts are such that every part, but for a lone one, has one of them.
        """
        cdef int g, h, c, d, leaf, stop, i, kept, unfinished
        cdef Group* group
        self.searches += 1
        self.met.clear()
        self.group.clear()
        self.leader.clear()
        self.live.clear()
        for c in self.starts:
            if self.cluster[c].search != self.searches:
                g = self.group.size()
                self.group.push_back(Group(-1, -1, 0))
                self.leader.push_back(g)
                self.live.push_back(g)
                self.meet(c, g)
        self.starts.clear()
        unfinished = self.live.size()
        while unfinished > 1:
            kept = 0
            for i in range(<int>self.live.size()):
                g = self.live[i]
                group = &self.group[g]
                if self.leader[g] != g or group.head < 0:
                    continue
                self.live[kept] = g
                kept += 1
                if unfinished == 1 or 2 * <long long>group.weight > self.weight:
                    continue  # It is the main part, and the others will come to it.
                c = group.head
                stop = min(self.cluster[c].unread + TURN, c + 1)
                for leaf in range(self.cluster[c].unread, stop):
                    d = self.owner[self.twin[leaf]]
                    if self.cluster[d].search != self.searches:
                        self.meet(d, g)
                    elif self.cluster[d].group != g:
                        h = self.cluster[d].group = find(self.leader, self.cluster[d].group)
                        if h != g:
                            self.leader[h] = g
                            self.cluster[group.tail].next = self.group[h].head
                            group.tail = self.group[h].tail
                            group.weight += self.group[h].weight
                            unfinished -= 1
                self.cluster[c].unread = stop
                if stop <= c:
                    self.cluster[group.tail].next = c
                    group.tail = c
                group.head = self.cluster[c].next
                self.cluster[c].next = -1
                if group.head < 0:
                    unfinished -= 1
                self.work += 1
            self.live.resize(kept)
            if self.work > TURNS_PER_CHECKPOINT:
                self.work = 0
                checkpoint()
        for g in self.live:
            if self.leader[g] == g and self.group[g].head >= 0:
                return g
        return 0

    cdef void close_fans(self, int main) noexcept:
        """For agreement: once two clusters of a tree are in one part, all of them are."""
        cdef vector[pair[int, int]] loose
        cdef int c, first, end, i, g, tree, in_main, visit = 0
        cdef bint changed = True, joined
        for c in self.met:
            g = find(self.leader, self.cluster[c].group)
            if g != main:
                loose.push_back(pair[int, int](self.cluster[c].tree, g))
        sort(loose.begin(), loose.end())
        self.spot.assign(self.group.size(), 0)
        while changed:
            changed, end = False, 0
            while end < <int>loose.size():
                first, tree = end, loose[end].first
                while end < <int>loose.size() and loose[end].first == tree:
                    end += 1
                in_main = self.count[tree] - (end - first)
                visit += 1
                joined = in_main > 1
                if in_main:
                    self.spot[main] = visit
                for i in range(first, end):
                    g = find(self.leader, loose[i].second)
                    joined |= self.spot[g] == visit
                    self.spot[g] = visit
                if not joined:
                    continue
                c = main if self.spot[main] == visit else find(self.leader, loose[first].second)
                for i in range(first, end):
                    g = find(self.leader, loose[i].second)
                    if g != c:
                        self.leader[g] = c
                        changed = True

    cdef int split_off(self, int main, int node) noexcept:
        """Make each part but the main one a child of `node`, and return how many there were."""
        cdef int c, g, parts = 0, end = self.waiting.size()
        cdef Group* group
        # The queues are spent: `head` now counts a part's clusters, `tail` names one of them, and
        # `weight` says whether it has more than one taxon.
        for g in range(<int>self.group.size()):
            self.group[g].head = self.group[g].weight = 0
        for c in self.met:
            g = self.cluster[c].group = find(self.leader, self.cluster[c].group)
            if g != main:
                self.leave(c)
                group = &self.group[g]
                group.head += 1
                if self.cluster[c].low != c:
                    group.weight = 1
                elif group.head > 1 and self.taxon[c] != self.taxon[group.tail]:
                    group.weight = 1
                group.tail = c
        self.spot.assign(self.group.size(), -1)
        for g in range(<int>self.group.size()):
            group = &self.group[g]
            if not group.head:
                continue
            parts += 1
            if group.weight:
                self.tasks.push_back(Task(end, node))
                self.spot[g] = end
                end += group.head
            else:
                self.emit(node, self.taxon[group.tail])
        if end > <int>self.waiting.size():
            self.waiting.resize(end)
            for c in self.met:
                g = self.cluster[c].group
                if self.spot[g] >= 0:
                    self.waiting[self.spot[g]] = c
                    self.spot[g] += 1
        return parts

    cdef void forget_departed(self) noexcept:
        """Leave in `members` just the clusters that are still in the component."""
        cdef int c, kept = 0
        for c in self.members:
            if self.cluster[c].task:
                self.members[kept] = c
                kept += 1
        self.members.resize(kept)

    cdef vector[long long] by_new_nodes(self, list trees, list origins, list values) except *:
        """For a subclass: values of branches from before the rooting, by the nodes end to end."""
        cdef vector[long long] result
        cdef array old, own
        cdef int* parent
        cdef int v, branch
        for tree, old, own in zip(trees, origins, values):
            parent = ints(tree[0])
            result.push_back(0)
            for v in range(1, len(old)):
                # A branch is named by its lower end before rooting, which has the higher number.
                branch = max(ints(old)[v], ints(old)[parent[v]])
                result.push_back(own.data.as_longlongs[branch])
        return result

    cdef int give_way(self) except -1:
        """The component does not split. A subclass may expand clusters, and return 1 to go on."""
        return 0

    cdef int descend(self, int above) except -1:
        """Split the component in hand, then its main part, and so on down to a leaf."""
        cdef int main, tree, c, node, anchor
        cdef vector[int] loose, left
        while True:
            for tree in self.singles:
                c = self.mix[tree]
                if self.count[tree] == 1 and self.cluster[c].low != c:
                    self.expand(c)
            self.singles.clear()
            node = self.emit(above, -1)
            loose.clear()
            if not self.starts.size() and not self.give_way():
                break
            main = self.explore()
            if self.strict:
                anchor = self.met[main]
                for c in self.met:
                    if find(self.leader, self.cluster[c].group) != main:
                        loose.push_back(c)
                self.close_fans(main)
            if not self.split_off(main, node) and not self.give_way():
                break
            # What only the closure holds to the main part may come free on the next level.
            for c in loose:
                if self.cluster[c].task:
                    self.starts.push_back(c)
            if self.strict and self.starts.size():
                self.starts.push_back(anchor)
            above = node
            self.work += 1

        self.forget_departed()
        left = self.members
        if self.weight == self.clusters and not loose.size():
            self.out_taxon[node] = self.taxon[left[0]]
        else:
            self.stuck.append(copy_ints(left))
        for c in left:
            self.leave(c)
        return 0

    cdef inline int emit(self, int above, int taxon) noexcept:
        self.out_parent.push_back(above)
        self.out_taxon.push_back(taxon)
        return self.out_parent.size() - 1
