"""The dynamic program, compiled for tables of up to 64 vertices: one machine word."""
cdef extern from *:
    """
    #define WORDS 1
    """

include "program.pxi"
