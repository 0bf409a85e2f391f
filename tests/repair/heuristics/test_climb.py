from hypothesis import given

from benchmarks import generate
from tests.inputs import mixed_shapes, rngs
from tests.oracle import Plain, all_trees, from_shape, sides_of
from treeaccord.repair.heuristics._climb import Climber
from treeaccord.trees.topology import from_parents, weights_of


@given(rngs)
def test_a_taxon_goes_to_the_best_branch_and_no_move_loses(rng):
    shapes = mixed_shapes(rng, 7, 5, (4, 7), noise=0.8)
    weights = [{node: rng.randint(1, 9) for node in shape.inner_branches()} for shape in shapes]
    splits = [
        (Plain.of(shape.leaves(), [sides_of(shape)[node]]), weight)
        for shape, own in zip(shapes, weights, strict=True)
        for node, weight in own.items()
    ]

    def score(tree):
        return sum(weight for split, weight in splits if tree.displays(split))

    by_node = [
        weights_of(own.get(node, 0) for node in range(shape.size))
        for shape, own in zip(shapes, weights, strict=True)
    ]
    start, climber = generate.random_tree(6, rng), Climber(shapes, by_node, 7, 0)
    climber.load(*start)
    climber.insert(6)
    best = score(from_shape(from_parents(*climber.tree())))
    options = (
        own for own in all_trees(frozenset(range(7)), True) if own.displays(from_shape(start))
    )
    assert best == max(map(score, options))
    for move in range(15):
        gained, before = climber.move(move), best
        best = score(from_shape(from_parents(*climber.tree())))
        assert best > before if gained else best == before
