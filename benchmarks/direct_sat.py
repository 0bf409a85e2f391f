"""The peer for many tiny trees: one SAT variable for each rooted triple. It gives a verdict only.

Usage: python -m benchmarks.direct_sat FILE
"""

import sys

import treeaccord
from treeaccord.verify.quartets import Judge

if __name__ == "__main__":
    sys.exit(not Judge(treeaccord.read(sys.argv[1]).topologies(), False).fits())
