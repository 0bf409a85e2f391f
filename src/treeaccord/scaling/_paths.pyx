"""The kernel that holds the inputs' branches as paths in one tree. `lengths.py` has the model."""
from cpython.array cimport array, clone
from libc.math cimport NAN, fabs, isfinite, sqrt
from libcpp.vector cimport vector

from treeaccord.trees._compare cimport Ancestry
from treeaccord.trees._ints cimport copy_ints, find, ints

from treeaccord.limits import checkpoint

cdef double SHORTEST = 1e-9  # Of a mean branch. A length of 0 could never grow again.
cdef double NEGLIGIBLE = 1e-3  # Of a mean branch. A change is measured against at least this.
cdef double FARTHEST = 1e50  # An input's total length is within this factor of 1, or is no use.
cdef int OPENING_ROUNDS = 20


cdef struct Path:
    # From `low` up to `top`, and down to `other`, which is `top` itself unless the path bends.
    int low, top, other
    double length


cdef class Paths:
    """Paths of known length in one tree, input by input, and the lengths that explain them."""

    cdef vector[int] parent, first
    cdef vector[Path] paths
    cdef vector[double] through, depth, ratios
    cdef readonly vector[double] lengths, rates

    def __init__(self, array parents):
        self.parent.assign(ints(parents), ints(parents) + len(parents))
        self.first.push_back(0)

    def add(self, array parents, array origins, array lengths):
        """Add an input, and return the ends of its paths. With no length in all, it has none.

        `parents` and `origins` are the tree cut down to its taxa, and `lengths` may be NaN.
        """
        cdef int* parent = ints(parents)
        cdef int* origin = ints(origins)
        cdef int v, halves = 0, second = 0
        cdef double length, total = 0
        cdef vector[int] ends
        for v in range(1, len(parents)):
            if parent[v] == 0:
                halves, second = halves + 1, v
        for v in range(1, len(parents)):
            length = lengths.data.as_doubles[v]
            if isfinite(length) and not (halves == 2 and v == second):
                total += length
                self.paths.push_back(Path(origin[v], origin[parent[v]], origin[parent[v]], length))
                if halves == 2 and v == 1:
                    self.paths.back().other = origin[second]
                ends.push_back(origin[v])
                ends.push_back(self.paths.back().other)
        if not 1 / FARTHEST < total < FARTHEST:
            self.paths.resize(self.first.back())
            return array("i")
        self.first.push_back(self.paths.size())
        return copy_ints(ends)

    def spanned(self):
        """For each branch, how many paths run through it."""
        cdef int v
        self.through.assign(self.parent.size(), 0)
        for path in self.paths:
            along(self.through, path, 1)
        for v in range(self.parent.size() - 1, 0, -1):
            self.through[self.parent[v]] += self.through[v]
        return self.through

    def components(self, inputs):
        """Each node's class among those that straight paths connect; and the bent paths' nodes."""
        cdef vector[int] leader = range(self.parent.size())
        cdef int at, v
        cdef Path path
        bent = []
        for at in inputs:
            for v in range(self.first[at], self.first[at + 1]):
                path = self.paths[v]
                if path.other == path.top:
                    leader[find(leader, path.low)] = find(leader, path.top)
                else:
                    bent.append((path.low, path.top, path.other))
        return [find(leader, v) for v in range(<int>leader.size())], bent

    def fit(self, vector[int] linked, int most_rounds, double tolerance):
        """Fit until no length changes by more than a share `tolerance`. Returns the last change.

        The square roots of the lengths keep Nesterov's momentum for as long as that leads uphill.
        In the opening rounds, inputs that are not `linked` are held at the mean rate of those that
        are. So where nothing tells their rate, they keep their unit.
        """
        cdef int v, at, streak = 0, size = self.parent.size()
        cdef vector[double] roots = vector[double](size, 1), before = roots
        cdef double change = 0, uphill, ahead, momentum
        self.spanned()
        self.lengths.assign(size, 1)
        self.rates.assign(self.first.size() - 1, 1)
        self.compare(linked)
        self.rates.assign(self.rates.size(), sum([self.rates[at] for at in linked]) / linked.size())
        for at in range(most_rounds):
            checkpoint()
            if at == OPENING_ROUNDS:
                linked = range(self.rates.size())
            self.compare(linked)
            change = uphill = 0
            for v in range(1, size):
                if self.through[v]:
                    ahead = self.lengths[v]
                    self.lengths[v] = max(SHORTEST, ahead * self.ratios[v] / self.through[v])
                    change = max(change, fabs(self.lengths[v] - ahead) / (ahead + NEGLIGIBLE))
                    before[v], roots[v] = roots[v], sqrt(self.lengths[v])
                    uphill += self.through[v] * (roots[v] - sqrt(ahead)) * (roots[v] - before[v])
            if change < tolerance and at >= OPENING_ROUNDS:
                break
            streak = streak + 1 if uphill > 0 and at >= OPENING_ROUNDS else 0
            momentum = streak / (streak + 3.0)
            for v in range(1, size):
                ahead = max(roots[v] + momentum * (roots[v] - before[v]), roots[v] / 2)
                self.lengths[v] = max(ahead * ahead, SHORTEST)
        return change

    cdef void compare(self, vector[int]& linked) noexcept:
        """Set these inputs' rates, and sum each branch's ratios of observed to fitted."""
        cdef int at, v, size = self.parent.size()
        cdef double observed, fitted
        cdef Path path
        self.depth.assign(size, 0)
        self.ratios.assign(size, 0)
        for v in range(1, size):
            self.depth[v] = self.depth[self.parent[v]] + self.lengths[v]
        for at in linked:
            observed = fitted = 0
            for v in range(self.first[at], self.first[at + 1]):
                observed += self.paths[v].length
                fitted += self.fitted(self.paths[v])
            self.rates[at] = observed / fitted
        for at in range(<int>self.rates.size()):
            for v in range(self.first[at], self.first[at + 1]):
                path = self.paths[v]
                along(self.ratios, path, path.length / (self.rates[at] * self.fitted(path)))
        for v in range(size - 1, 0, -1):
            self.ratios[self.parent[v]] += self.ratios[v]

    cdef inline double fitted(self, const Path& path) noexcept:
        cdef double total = self.depth[path.low] + self.depth[path.other]
        return max(total - 2 * self.depth[path.top], SHORTEST)


cdef inline void along(vector[double]& sums, const Path& path, double value) noexcept:
    """Add a value to the branches of a path, once `sums` is totalled from the leaves up."""
    sums[path.low] += value
    sums[path.other] += value
    sums[path.top] -= 2 * value


def observed(array parents, array lengths, array matches):
    """An input's length for each branch of another tree that `matches` one of its own, else NaN.

    Branches that none matches form *knots*. The distances across a knot go to the branches around
    it, its *arms*, as least squares would fit a star to them.
    """
    cdef int* parent = ints(parents)
    cdef int* match = ints(matches)
    cdef double* length = lengths.data.as_doubles
    cdef int v, size = len(parents)
    cdef double near, far, pairs
    # A knot goes by its top node. All its arms gain `shared`, and those below a node `extra` too.
    cdef vector[int] knot = vector[int](size, 0), arms = vector[int](size, 0)
    cdef vector[double] shared = vector[double](size, 0), extra = shared
    for v in range(len(matches)):
        if match[v] > 0:
            knot[match[v]] = match[v]
    for v in range(size - 1, 0, -1):
        arms[parent[v]] += 1 if knot[v] else arms[v]
    for v in range(1, size):
        if not knot[v]:
            knot[v], extra[v] = knot[parent[v]], extra[parent[v]]
            if isfinite(length[v]) and length[v] > 0:
                near, far = arms[v], arms[knot[v]] - arms[v] + (1 if knot[v] else 0)
                pairs = (near + far - 1) * (near + far - 2)
                shared[knot[v]] += length[v] * near * (near - 1) / pairs
                extra[v] += length[v] * (far * (far - 1) - near * (near - 1)) / pairs
    cdef array found = clone(lengths, len(matches), zero=False)
    cdef int at
    for at in range(len(matches)):
        v, found.data.as_doubles[at] = match[at], NAN
        if v > 0 and isfinite(length[v]):
            far = shared[v] + shared[knot[parent[v]]] + extra[parent[v]]
            found.data.as_doubles[at] = max(0.0, length[v]) + max(0.0, far)
    return found


def common_ancestors(Ancestry other, array parents, array taxa):
    """For each node, the common ancestor of its taxa in another tree; -1 if that has none."""
    cdef int* parent = ints(parents)
    cdef int* taxon = ints(taxa)
    cdef vector[int] top = vector[int](len(parents), -1)
    cdef int v, above
    for v in range(len(parents) - 1, -1, -1):
        if taxon[v] >= 0:
            top[v] = other.leaf(taxon[v])
        if v and top[v] >= 0:
            above = top[parent[v]]
            if above < 0:
                above = top[v]
            top[parent[v]] = other.common_ancestor(min(above, top[v]), max(above, top[v]))
    return copy_ints(top)
