"""Keys that are equal for equal splits, without a bit set for each."""

from collections.abc import Iterator, Sequence
from random import Random

from ...limits import checkpoint
from ...trees.topology import Topology, occurrences


def split_keys(trees: Sequence[Topology]) -> Iterator[dict[int, tuple[int, int]]]:
    """For each tree, a key for each inner branch: the sums of random numbers on its two sides.

    The numbers have 128 bits, so different sides have the same sum with a chance of 2^-128.
    """
    rng = Random(0)
    numbers = [rng.getrandbits(128) for _ in occurrences(trees)] + [0]
    for tree in trees:
        checkpoint()
        below = [numbers[taxon] for taxon in tree.taxon]
        for node in range(tree.size - 1, 0, -1):
            below[tree.parent[node]] += below[node]
        yield {
            node: (min(below[node], below[0] - below[node]), below[0])
            for node in tree.inner_branches()
        }
