"""The kernels that spell a tree out: as Newick, and as the names beside each branch."""
from cpython.array cimport array
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport ints


cdef int put(string& out, str text, bint as_label) except -1:
    """Append the text; as a label, in quotes if it needs them."""
    cdef Py_ssize_t size, i
    cdef const char* chars = PyUnicode_AsUTF8AndSize(text, &size)
    cdef bint plain = True
    cdef unsigned char c
    if as_label:
        # Some readers take more characters than Newick's own for punctuation.
        for i in range(size):
            c = chars[i]
            if c <= c" " or c in b"()[]{}':;,=\"\\\x7f":
                plain = False
        # "#H1" would be a network's hybrid node.
        if size and chars[0] == c"#":
            plain = False
        if plain and not text.isascii():
            plain = text.isprintable()
    if plain:
        out.append(chars, size)
        return 0
    out.push_back(b"'")
    for i in range(size):
        out.append(2 if chars[i] == c"'" else 1, chars[i])
    out.push_back(b"'")
    return 0


def quoted(str name):
    """A name as Newick spells it."""
    cdef string out
    put(out, name, as_label=True)
    return out.decode("utf-8")


def newick(array parents, array taxa, tuple names, dict suffixes, bint quote):
    """The tree's text, with any `suffixes[node]` after each node's name or closing bracket."""
    cdef int n = len(parents), v, done
    cdef int* parent = ints(parents)
    cdef int* taxon = ints(taxa)
    cdef bint decorated = len(suffixes) > 0
    cdef string out
    for v in range(n):
        if v and parent[v] != v - 1:
            out.push_back(b",")
        if taxon[v] < 0:
            out.push_back(b"(")
            continue
        if taxon[v] >= len(names):
            raise IndexError("a taxon without a name")
        put(out, names[taxon[v]], as_label=quote)
        done = v
        while True:
            if decorated and done in suffixes:
                put(out, suffixes[done], as_label=False)
            done = parent[done]
            if done == (parent[v + 1] if v + 1 < n else -1):
                break
            out.push_back(b")")
    out.push_back(b";")
    return out.decode("utf-8")


def side_names(array leaves, spans, int root_place, tuple names, int most):
    """For each span of leaves: how many taxa name its branch, and the first so many, by name.

    They are its smaller side; or with a `root_place` that is not -1, the side without that.
    """
    cdef int* leaf = ints(leaves)
    cdef int total = len(leaves), start, stop, size
    cdef vector[int] taxa
    result = []
    for span in spans:
        start, stop = span.start, span.stop
        if (2 * (stop - start) <= total) if root_place < 0 else not start <= root_place < stop:
            size = stop - start
            taxa.assign(leaf + start, leaf + start + min(size, most))
        else:
            size = total - (stop - start)
            taxa.assign(leaf, leaf + min(start, most))
            taxa.insert(taxa.end(), leaf + stop, leaf + stop + min(size, most) - taxa.size())
        sort(taxa.begin(), taxa.end())
        result.append((size, [names[taxon] for taxon in taxa]))
    return result
