from itertools import accumulate

from hypothesis import given

from benchmarks import generate
from tests.inputs import mixed_shapes, rngs
from tests.oracle import sides_of
from treeaccord.trees._crossing import CrossingGraph, Crossings
from treeaccord.trees.splits import Restrictor, crossed_splits
from treeaccord.trees.topology import ints, set_bits, weights_of


@given(rngs)
def test_crossing_follows_its_definition(rng):
    shapes = mixed_shapes(rng, 20, rng.randint(2, 14), (4, 15), noise=0.5)
    starts = [0, *accumulate(shape.size for shape in shapes)]
    splits = {}
    for start, shape in zip(starts, shapes, strict=False):
        sides = sides_of(shape)
        splits |= {start + n: (sides[n], sides[0] - sides[n]) for n in shape.inner_branches()}
    order = rng.sample(list(splits), len(splits))
    overlaps = {(a, b): [x & y for x in splits[a] for y in splits[b]] for a in order for b in order}
    rivals = [sum(all(overlaps[a, b]) << at for at, b in enumerate(order)) for a in order]

    owners = ints(order.index(node) if node in splits else -1 for node in range(starts[-1]))
    crossings = Crossings(shapes)
    graph, rows = CrossingGraph(crossings, owners, len(order)), [0] * len(order)
    for first in range(0, len(order), 64):
        graph.add(ints(order[first : first + 64]))
    for members, crossing in graph.blocks(weights_of([1]) * len(order), len(order)):
        for member, row in zip(members, crossing, strict=True):
            rows[member] = sum(1 << members[place] for place in set_bits(row))
    assert rows == rivals
    for members, crossing in graph.blocks(weights_of([1]) * len(order), 5):
        assert len(members) <= 5
        for member, row in zip(members, crossing, strict=True):
            assert row == sum((rivals[member] >> own & 1) << at for at, own in enumerate(members))
    found = crossings.quadrants(ints(order), 1000, 20, 0)
    expected = {frozenset(four) for four in overlaps.values() if all(four)}
    assert bool(found) == bool(expected)
    assert all(frozenset(map(frozenset, four)) in expected for four in found)


def both_sides(shape):
    sides = sides_of(shape)
    return {node: (sides[node], sides[0] - sides[node]) for node in range(1, shape.size)}


@given(rngs)
def test_the_splits_that_cross_one_tree(rng):
    source, taxa = generate.random_tree(14, rng), rng.sample(range(14), rng.randint(4, 14))
    (one,) = generate.induced(generate.collapsed(source, rng.choice([0, 0.3]), rng), [taxa])
    (other,) = generate.induced(rng.choice([source, generate.random_tree(14, rng)]), [taxa])
    other = generate.collapsed(other, rng.random(), rng)
    assert crossed_splits(one, other) == [
        node
        for node, ours in both_sides(one).items()
        if any(all(x & y for x in ours for y in own) for own in both_sides(other).values())
    ]


@given(rngs)
def test_the_branches_that_separate_two_sets(rng):
    shape = generate.collapsed(generate.random_tree(10, rng), 0.2, rng)
    for _ in range(10):
        taxa, size = rng.sample(range(11), rng.randint(2, 5)), 1 + rng.randint(0, 1)
        one, other = set(taxa[: min(size, len(taxa) - 1)]), set(taxa[min(size, len(taxa) - 1) :])
        assert sorted(Restrictor(shape).separating(ints(one), ints(other))) == [
            node
            for node, (below, above) in both_sides(shape).items()
            if (one <= below and other <= above) or (one <= above and other <= below)
        ]
