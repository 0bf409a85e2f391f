"""The dynamic program, compiled for tables of up to 256 vertices."""
cdef extern from *:
    """
    #define WORDS 4
    """

include "program.pxi"
