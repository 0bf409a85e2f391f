"""Reads alignments as a stream, since a supermatrix may be larger than memory.

A reader gives each row's name once, and then its sites in stretches, in any order of the rows.
"""
