"""Trees from one source with a known amount of damage, for the benchmark of ``repair``."""

from treeaccord.trees.topology import Sides, from_parents, tidy

from . import generate


def leaves_moved(tree, count, rng, steps=None, only=None):
    """Each to a random branch, or to one that a random walk of so many steps reaches.

    `only` is a taxon to move, and no other.
    """
    parent, taxon = list(tree.parent), list(tree.taxon)
    children = tree.children() if steps else []
    leaves = [node for node, own in enumerate(taxon) if own >= 0 and only in (None, own)]
    for leaf in rng.sample(leaves, count):
        place, came_from = (tree.parent[leaf], leaf) if steps else (rng.randrange(1, tree.size), 0)
        for _ in range(steps or 0):
            near = [v for v in (*children[place], tree.parent[place]) if v not in (came_from, -1)]
            place, came_from = rng.choice(near or [place]), place
        place = place or 1
        parent += [parent[place], len(parent)]
        parent[place] = parent[-1]
        taxon += [-1, taxon[leaf]]
        taxon[leaf] = -1
    return from_parents(parent, taxon)


def interchanged(tree, share, rng):
    """A nearest-neighbour interchange at this share of the inner nodes."""
    parent, children = list(tree.parent), tree.children()
    for node in tree.inner_branches():
        if rng.random() < share:
            above = parent[node]
            child = rng.choice(children[node])
            sibling = rng.choice([own for own in children[above] if own != node])
            children[node][children[node].index(child)] = sibling
            children[above][children[above].index(sibling)] = child
            parent[child], parent[sibling] = above, node
    return from_parents(parent, tree.taxon)


def ten_trees(taxa, damage, rng, shape=generate.random_tree):
    """A source, and ten trees induced from it and then damaged by `one_leaf` or `interchanges`."""
    source = shape(taxa, rng)
    trees = generate.induced(source, generate.by_chance(taxa, 10, 0.5, rng))
    return source, damage([tidy(tree)[0] for tree in trees], rng)


def one_leaf(trees, rng):
    return [leaves_moved(trees[0], 1, rng), *trees[1:]]


def interchanges(trees, rng):
    return [interchanged(tree, 0.005, rng) for tree in trees]


def scattered(taxa, count, size, moves, rng):
    """A source, and trees induced from it. Every other one has so many leaves moved anywhere."""
    source = generate.random_tree(taxa, rng)
    trees = generate.induced(source, generate.of_size(taxa, count, size, rng))
    return source, [leaves_moved(own, moves * (at % 2), rng) for at, own in enumerate(trees)]


def studies(taxa, count, outgroups, rng, size=40, share=0.1):
    """A source, and trees that each sample one of its clades and add outgroups from anywhere.

    Each then has an interchange at a share of its nodes.
    """
    source = generate.random_tree(taxa, rng)
    sides = Sides(source)
    clades = [node for node in range(source.size) if len(sides.span(node)) >= size]
    members = []
    for clade in rng.choices(clades, k=count):
        outside = sides.above(clade)
        members.append(rng.sample(sides.below(clade), size))
        members[-1] += rng.sample(outside, min(outgroups, len(outside)))
    return source, [interchanged(own, share, rng) for own in generate.induced(source, members)]


def thinly_spread(taxa, count, rng, size=40, share=0.02):
    """A source, and trees on random taxa with an interchange at a share of their nodes."""
    source = generate.random_tree(taxa, rng)
    trees = generate.induced(source, generate.of_size(taxa, count, size, rng))
    return source, [interchanged(own, share, rng) for own in trees]


def unrelated(taxa, count=2):
    return lambda rng: generate.text([generate.random_tree(taxa, rng) for _ in range(count)], rng)


def two_near(rng):
    source = generate.random_tree(100_000, rng)
    return generate.text([source, leaves_moved(source, 100, rng)], rng)


def many_near(rng):
    source = generate.random_tree(300, rng)
    trees = [leaves_moved(source, 1, rng, rng.randint(2, 6)) for _ in range(100)]
    return generate.text(trees, rng)
