"""Kernels that turn one parent array into another. `topology.py` documents them."""
from cpython.array cimport array
from libc.math cimport isnan
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints, ints, new_ints

# Indexed by taxon and left blank between calls, so that a small tree costs little however large
# its taxon numbers are.
cdef vector[int] renumbered


def tidy(array parents, array taxa, const unsigned char* contracted=NULL):
    """The unrooted tree without bare twigs, paths or contracted branches, and the branches' map."""
    cdef int n = len(parents), v, p, top = -1, dissolved = -1, sibling = -1, count = 0
    cdef int* parent = ints(parents)
    cdef int* taxon = ints(taxa)
    # `children` counts those that lead to a taxon, looking through contracted branches.
    cdef vector[int] children = vector[int](n, 0), host = vector[int](n, -1)
    cdef vector[char] kept = vector[char](n, 0)
    for v in range(n - 1, -1, -1):
        if taxon[v] < 0 and v and contracted != NULL and contracted[v]:
            children[parent[v]] += children[v]
        elif taxon[v] >= 0 or children[v]:
            if v:
                children[parent[v]] += 1
            if taxon[v] >= 0 or children[v] > 1:
                kept[v] = True
                top = v
                count += 1
    if top >= 0 and children[top] == 2 and count > 3:
        # The two branches at such a root are one: an inner child gives way to the root.
        dissolved = top + 1
        while not kept[dissolved] or taxon[dissolved] >= 0:
            dissolved += 1
        kept[dissolved] = False
        count -= 1

    cdef array new_parents = new_ints(count), new_taxa = new_ints(count), images = new_ints(n)
    cdef int* image = images.data.as_ints
    cdef vector[char] inside = vector[char](n if dissolved >= 0 else 0, 0)
    count = 0
    for v in range(n):
        p = host[parent[v]] if v else -1
        host[v], image[v] = p, -1
        if dissolved >= 0:
            inside[v] = v == dissolved or (v and inside[parent[v]])
        if kept[v]:
            new_parents.data.as_ints[count], new_taxa.data.as_ints[count] = p, taxon[v]
            host[v] = count
            if count:
                image[v] = count
            if dissolved >= 0 and p == 0 and not inside[v]:
                sibling = count
            count += 1
    if dissolved >= 0:
        image[dissolved] = sibling
    for v in range(n - 1, top, -1):
        p = parent[v]
        if image[v] >= 0 and children[p] == 1 and p > top:
            image[p] = image[v]
    if contracted != NULL:
        for v in range(n):
            if contracted[v] and taxon[v] < 0:
                image[v] = -1
    return new_parents, new_taxa, images


def preorder(array parents, array taxa):
    """The tree in preorder with each largest child last, and each node's old number."""
    cdef int n = len(parents), i, v, p, count = 0
    cdef int* parent = ints(parents)
    cdef int* taxon = ints(taxa)
    cdef vector[int] waiting = vector[int](n, 0), size = vector[int](n, 1)
    cdef vector[int] heavy = vector[int](n, -1), upward = vector[int](n), place = vector[int](n)
    for v in range(n):
        if parent[v] >= 0:
            waiting[parent[v]] += 1
    for i in range(n - 1, -1, -1):
        v = i
        while v >= i and not waiting[v]:
            upward[count] = v
            count += 1
            p = parent[v]
            if p < 0:
                break
            size[p] += size[v]
            if heavy[p] < 0 or size[v] > size[heavy[p]]:
                heavy[p] = v
            waiting[p] -= 1
            v = p
    if count < n or (n and size[upward[n - 1]] < n):
        raise ValueError("not a tree")

    cdef array new_parents = new_ints(n), new_taxa = new_ints(n), origins = new_ints(n)
    cdef vector[int] free = vector[int](n)
    for i in range(n - 1, -1, -1):
        v = upward[i]
        p = parent[v]
        if p < 0:
            place[v] = 0
        elif heavy[p] == v:
            place[v] = place[p] + size[p] - size[v]
        else:
            place[v] = free[p]
            free[p] += size[v]
        free[v] = place[v] + 1
        new_parents.data.as_ints[place[v]] = place[p] if p >= 0 else -1
        new_taxa.data.as_ints[place[v]] = taxon[v]
        origins.data.as_ints[place[v]] = v
    return new_parents, new_taxa, origins


def turn_toward(array parents, int root):
    """Reverse the path above `root`, in place."""
    cdef int* parent = ints(parents)
    cdef int below = -1, above
    while root >= 0:
        above = parent[root]
        parent[root] = below
        below, root = root, above


def subtree_ends(array parents):
    cdef int n = len(parents), v
    cdef int* parent = ints(parents)
    cdef array ends = new_ints(n)
    cdef int* end = ends.data.as_ints
    for v in range(n):
        end[v] = v + 1
    for v in range(n - 1, 0, -1):
        end[parent[v]] = max(end[parent[v]], end[v])
    return ends


def leaves(array taxa):
    cdef int* taxon = ints(taxa)
    cdef vector[int] found
    cdef int v
    found.reserve(len(taxa))
    for v in range(len(taxa)):
        if taxon[v] >= 0:
            found.push_back(taxon[v])
    return copy_ints(found)


def leaf_count(array taxa):
    cdef int* taxon = ints(taxa)
    cdef int v, count = 0
    for v in range(len(taxa)):
        if taxon[v] >= 0:
            count += 1
    return count


def place_of(array taxa, int wanted):
    cdef int* taxon = ints(taxa)
    cdef int v
    for v in range(len(taxa)):
        if taxon[v] == wanted:
            return v
    return -1


def mapped(array values, array table):
    """Look each value up in `table`. Negative ones, and those past its end, become -1."""
    cdef int n = len(values), size = len(table), v
    cdef int* value = ints(values)
    cdef int* image = ints(table)
    cdef array result = new_ints(n)
    for v in range(n):
        result.data.as_ints[v] = image[value[v]] if 0 <= value[v] < size else -1
    return result


def masked(array taxa, const unsigned char* keep, int size):
    """Blank out the taxa that are not marked in `keep`."""
    cdef int n = len(taxa), v
    cdef int* taxon = ints(taxa)
    cdef array result = new_ints(n)
    for v in range(n):
        result.data.as_ints[v] = taxon[v] if 0 <= taxon[v] < size and keep[taxon[v]] else -1
    return result


def renumber(list taxon_arrays):
    """The arrays with their taxa numbered in order of appearance, and each one's old number."""
    cdef vector[int] original
    cdef array taxa, result
    cdef int* taxon
    cdef int v, t
    results = [new_ints(len(taxa)) for taxa in taxon_arrays]
    for taxa, result in zip(taxon_arrays, results):
        taxon = ints(taxa)
        for v in range(len(taxa)):
            t = taxon[v]
            if t >= <int>renumbered.size():
                renumbered.resize(2 * t + 1, -1)
            if t >= 0 and renumbered[t] < 0:
                renumbered[t] = original.size()
                original.push_back(t)
            result.data.as_ints[v] = renumbered[t] if t >= 0 else -1
    for t in original:
        renumbered[t] = -1
    return results, copy_ints(original)


def occurrences(list taxon_arrays):
    """In how many of the arrays each taxon is."""
    cdef vector[int] count
    cdef array taxa
    cdef int* taxon
    cdef int v
    for taxa in taxon_arrays:
        taxon = ints(taxa)
        for v in range(len(taxa)):
            if taxon[v] >= <int>count.size():
                count.resize(taxon[v] + 1, 0)
            if taxon[v] >= 0:
                count[taxon[v]] += 1
    return copy_ints(count)


def add_lengths(array lengths, array images, array sums):
    """Add each known length to the sum of its branch's image. Unknown is NaN."""
    cdef int* image = ints(images)
    cdef double* length = lengths.data.as_doubles
    cdef double* total = sums.data.as_doubles
    cdef int v
    for v in range(len(lengths)):
        if image[v] >= 0 and not isnan(length[v]):
            total[image[v]] = length[v] + (0 if isnan(total[image[v]]) else total[image[v]])


def first_repeat(array taxa):
    """The first node whose taxon an earlier node has, or -1."""
    cdef array in_order = renumber([taxa])[0][0]
    cdef int* taxon = ints(in_order)
    cdef int v, seen = 0
    for v in range(len(taxa)):
        if 0 <= taxon[v] < seen:
            return v
        seen += 1 if taxon[v] >= 0 else 0
    return -1
