"""Arrays of C ints, the currency of the kernels."""
from cpython.array cimport array, clone
from libc.string cimport memcpy
from libcpp.vector cimport vector


cdef inline array new_ints(Py_ssize_t size):
    return clone(array("i"), size, zero=False)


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
    """The leader of an item's set, by union-find with path halving."""
    while leader[item] != item:
        leader[item] = leader[leader[item]]
        item = leader[item]
    return item


cdef inline unsigned int draw(unsigned long long* state, unsigned int bound) noexcept:
    """A pseudo-random number below `bound`, the same on every platform."""
    # Knuth's linear congruential generator, of which only the high bits are good.
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return ((state[0] >> 32) * bound) >> 32


cdef inline unsigned long long scrambled(unsigned long long value) noexcept:
    """SplitMix64's output function (Steele, Lea and Flood 2014)."""
    value *= 0x9E3779B97F4A7C15ULL
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9ULL
    value = (value ^ value >> 27) * 0x94D049BB133111EBULL
    return value ^ value >> 31
