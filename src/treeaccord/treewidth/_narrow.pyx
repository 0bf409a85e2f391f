"""The steps of the dynamic program, compiled for tables of up to 64 vertices, in one machine word."""
cdef extern from *:
    """
    #define WORDS 1
    """

include "steps/program.pxi"
