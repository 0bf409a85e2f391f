from itertools import accumulate

from hypothesis import given

from tests.inputs import mixed_shapes, rngs
from tests.oracle import sides_of
from treeaccord.trees._crossing import Crossings
from treeaccord.trees.topology import ints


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
    assert crossings.graph(ints(order), owners, len(order)) == rivals
    assert crossings.crossing_any(ints(order)) == [
        a for a, r in zip(order, rivals, strict=True) if r
    ]
    found = crossings.quadrants(ints(order), 1000, 20, 0)
    expected = {frozenset(four) for four in overlaps.values() if all(four)}
    assert bool(found) == bool(expected)
    assert all(frozenset(map(frozenset, four)) in expected for four in found)
