"""The peer for many quartets: one SAT variable for each rooted triple. It gives a verdict only.

Usage: python -m benchmarks.direct_sat FILE
"""

import sys
from itertools import permutations

from pysat.solvers import Cadical195

import treeaccord
from treeaccord.trees.topology import Sides


def fits(trees):
    """The supertree hangs from taxon 0."""
    solver, triple = Cadical195(), {}
    for a, b, c in permutations(range(1, len(trees.taxa)), 3):
        triple[a, b, c] = triple.get((b, a, c)) or len(triple) + 1
    for a, b, c in triple:
        solver.add_clause([-triple[a, b, c], -triple[a, c, b]])
    for a, b, c, d in permutations(range(1, len(trees.taxa)), 4):
        solver.add_clause([-triple[a, b, c], triple[a, b, d], triple[a, d, c]])
    for shape in trees.topologies():
        (branch,), sides = shape.inner_branches(), Sides(shape)
        pairs = sides.below(branch), sides.above(branch)
        ways = [
            [triple[*pair, other] for other in others if other]
            for pair, others in (pairs, pairs[::-1])
            if 0 not in pair
        ]
        for one in ways[0]:
            for other in ways[-1]:
                solver.add_clause([one, other])
    return solver.solve()


if __name__ == "__main__":
    sys.exit(not fits(treeaccord.read(sys.argv[1])))
