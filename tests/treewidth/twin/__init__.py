"""The dynamic program in plain Python, with no look-ahead: the twin of `treewidth/program/`.

A vertex is its own slot, and sets of them are the bits of an int.
"""
