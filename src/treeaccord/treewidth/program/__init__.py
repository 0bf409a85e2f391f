"""The dynamic program. Read `states/state.pxi`, then introduce, forget and join in `steps/`.

`program.pxi` gathers these files, and `_narrow` and `_wide` compile it. `memory/` only makes it
quick and bounds its size. `tests/treewidth/twin/` has the same steps in plain Python.
"""
