"""The inputs of the benchmark of ``check``, by name. Each is a function of a seed."""

import random
from collections.abc import Callable

from treeaccord.trees.topology import Topology, from_parents

from . import generate

Maker = Callable[[random.Random], str]
SHAPES = {"random": generate.random_tree, "caterpillar": generate.caterpillar}


def dense(
    taxa,
    trees,
    shape="random",
    *,
    chance=0.5,
    collapse=0.0,
    polytomies=0.0,
    plant=None,
    rooted=False,
):
    def make(rng):
        members = generate.by_chance(taxa, trees, chance, rng)
        source = SHAPES[shape](taxa, rng)
        if polytomies:
            source = generate.collapsed(source, polytomies, rng)
        shapes = generate.induced(source, members)
        if collapse:
            shapes = [generate.collapsed(tree, collapse, rng) for tree in shapes]
        if plant:
            shapes = plant(source, shapes, rng)
        return generate.text(shapes, rng, keep_root=rooted)

    return make


def sparse(taxa, members):
    def make(rng):
        return generate.text(generate.induced(generate.random_tree(taxa, rng), members(rng)), rng)

    return make


def random_quartets(taxa, trees):
    def make(rng):
        quartets = (rng.sample(range(taxa), 4) for _ in range(trees))
        return "".join("((t{},t{}),(t{},t{}));\n".format(*quartet) for quartet in quartets)

    return make


def plain_conflict(source, shapes, rng):
    """Swap two nearby leaves of one tree, both of which a second tree has with their neighbours."""
    one, other = rng.sample(range(len(shapes)), 2)
    tree, shared = shapes[one], set(shapes[other].leaves())
    leaves = [node for node, taxon in enumerate(tree.taxon) if taxon in shared]
    at = rng.randrange(len(leaves) - 6)
    taxon = tree.taxon[:]
    taxon[leaves[at]], taxon[leaves[at + 6]] = taxon[leaves[at + 6]], taxon[leaves[at]]
    return [*shapes[:one], Topology(tree.parent, taxon), *shapes[one + 1 :]]


def hidden_conflict(source, shapes, rng):
    """Beside a leaf that three trees share, each gets a rooted triple on new taxa.

    The triples are ab|c, bc|d and ad|b: any two of them fit together, but not all three.
    """
    hosts = rng.sample(range(len(shapes)), 3)
    anchor = rng.choice(sorted(set.intersection(*(set(shapes[at].leaves()) for at in hosts))))
    a, b, c, d = range(source.leaf_count(), source.leaf_count() + 4)
    shapes = list(shapes)
    for at, (x, y, z) in zip(hosts, ((a, b, c), (b, c, d), (a, d, b)), strict=True):
        tree = shapes[at]
        fork, new = tree.taxon.index(anchor), tree.size
        taxon = [*tree.taxon, anchor, -1, -1, x, y, z]
        taxon[fork] = -1
        shapes[at] = from_parents(
            [*tree.parent, fork, fork, new + 1, new + 2, new + 2, new + 1], taxon
        )
    return shapes
