"""Sets as arrays of 64-bit words, and their conversion from and to Python's ints."""
from libcpp.vector cimport vector

ctypedef unsigned long long Mask

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int lowest_bit(unsigned long long word) {
        unsigned long place;
        _BitScanForward64(&place, word);
        return place;
    }
    #else
    #define lowest_bit __builtin_ctzll
    #endif
    """
    int lowest "lowest_bit" (Mask word) noexcept


cdef inline int bit_count(Mask word) noexcept:
    word -= word >> 1 & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL)
    return ((word + (word >> 4) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56


cdef inline object as_int(const vector[Mask]& words):
    cdef vector[unsigned char] raw
    cdef size_t at, byte
    raw.resize(8 * words.size() + 1)
    for at in range(words.size()):
        for byte in range(8):
            raw[8 * at + byte] = words[at] >> 8 * byte & 0xFF
    return int.from_bytes(raw.data()[: raw.size()], "little")


cdef inline int list_bits(object bits, vector[int]& places) except -1:
    """Put the members of an int into `places`, in increasing order."""
    cdef Py_ssize_t words = bits.bit_length() // 64 + 1, at, byte
    cdef bytes data = bits.to_bytes(8 * words, "little")
    cdef const unsigned char* raw = data
    cdef Mask word
    places.clear()
    for at in range(words):
        word = 0
        for byte in range(8):
            word |= <Mask>raw[8 * at + byte] << 8 * byte
        while word:
            places.push_back(64 * at + lowest(word))
            word &= word - 1
    return 0
