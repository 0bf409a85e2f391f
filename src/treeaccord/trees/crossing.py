"""Which trees have splits that cross."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from ._crossing import CrossingGraph, Crossings
from .topology import Ints, Topology, ints, set_bits, weights_of

AT_ONCE = 64
"""How many branches one pass over the trees can test."""


def starts_of(trees: Sequence[Topology]) -> list[int]:
    """Where each tree starts, and the last ends, if their nodes are laid end to end."""
    return [0, *accumulate(tree.size for tree in trees)]


def places_of(trees: Sequence[Topology], branches: Iterable[Iterable[int]]) -> Ints:
    """Some branches of each tree, by their places among the nodes laid end to end."""
    pairs = zip(starts_of(trees), branches, strict=False)
    return ints([start + node for start, nodes in pairs for node in nodes])


def crossing_trees(trees: list[Topology]) -> list[list[int]]:
    """For each tree, those with a split that crosses one of its own."""
    owners = ints(at for at, tree in enumerate(trees) for _ in tree.parent)
    graph = CrossingGraph(Crossings(trees), owners, len(trees))
    branches = places_of(trees, map(Topology.inner_branches, trees))
    for first in range(0, len(branches), AT_ONCE):
        graph.add(branches[first : first + AT_ONCE])
    crossed: list[list[int]] = [[] for _ in trees]
    for members, rows in graph.blocks(weights_of([1]) * len(trees), len(trees)):
        for at, row in zip(members, rows, strict=True):
            crossed[at] = [members[place] for place in set_bits(row)]
    return crossed
