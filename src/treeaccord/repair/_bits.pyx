"""Kernels on sets that are held as the bits of an int."""
from cpython.array cimport array
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport ints
from treeaccord.trees._masks cimport Mask, as_int, list_bits


def members(bits):
    cdef vector[int] places
    list_bits(bits, places)
    return places


cdef inline void put(vector[Mask]& words, int place) noexcept:
    if place >> 6 >= <int>words.size():
        words.resize((place >> 6) + 1, 0)
    words[place >> 6] |= 1ULL << (place & 63)


def bits_of(places):
    cdef vector[Mask] words
    for place in places:
        put(words, place)
    return as_int(words)


def renumbered(bits, array numbers):
    """The set of the members' new numbers. A negative one is left out."""
    cdef int* number = ints(numbers)
    cdef vector[int] places
    cdef vector[Mask] words
    cdef int place
    list_bits(bits, places)
    for place in places:
        if number[place] >= 0:
            put(words, number[place])
    return as_int(words)


def add_to_members(array totals, bits, double amount):
    cdef vector[int] places
    cdef int place
    list_bits(bits, places)
    for place in places:
        totals.data.as_doubles[place] += amount
