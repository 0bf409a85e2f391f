"""Which trees have splits that cross."""

from ._crossing import Crossings
from .topology import Ints, Topology, ints


def all_branches(trees: list[Topology]) -> Ints:
    """The inner branches, by their places among the nodes of all the trees laid end to end."""
    branches, start = ints(), 0
    for tree in trees:
        branches.extend([start + node for node in tree.inner_branches()])
        start += tree.size
    return branches


def crossing_trees(trees: list[Topology]) -> list[int]:
    """For each tree, the set of those with a split that crosses one of its own, as an int."""
    owners = ints(at for at, tree in enumerate(trees) for _ in tree.parent)
    return Crossings(trees).graph(all_branches(trees), owners, len(trees))
