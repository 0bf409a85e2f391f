"""Arrays of C ints, the currency of the kernels."""
from cpython.array cimport array, clone
from libc.string cimport memcpy
from libcpp.vector cimport vector


cdef inline array new_ints(Py_ssize_t size):
    return clone(array("i"), size, False)


cdef inline array copy_ints(const vector[int]& values):
    cdef array result = new_ints(values.size())
    if values.size():
        memcpy(result.data.as_ints, values.data(), values.size() * sizeof(int))
    return result


cdef inline int* ints(array values) except? NULL:
    if values is None or values.ob_descr.typecode != b"i":
        raise TypeError("expected an array of type 'i'")
    return values.data.as_ints


cdef inline int find(vector[int]& leader, int item) noexcept:
    """Union-find with path halving."""
    while leader[item] != item:
        leader[item] = leader[leader[item]]
        item = leader[item]
    return item


cdef inline unsigned int draw(unsigned long long* state, unsigned int bound) noexcept:
    """A pseudo-random number below `bound`, the same on every platform."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return ((state[0] >> 32) * bound) >> 32
