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
    for move in range(3 * 7 - 2):
        gained, before = climber.move(move), best
        best = score(from_shape(from_parents(*climber.tree())))
        assert best > before if gained else best == before


@given(rngs)
def test_after_any_moves_a_leaf_still_goes_to_the_best_branch(rng):
    shapes, taxa = mixed_shapes(rng, 7, 5, (4, 7), noise=0.8), frozenset(range(7))
    splits = [Plain.of(s.leaves(), [sides_of(s)[v]]) for s in shapes for v in s.inner_branches()]
    climber = Climber(shapes, [weights_of([1]) * shape.size for shape in shapes], 7, 0)
    climber.load(*generate.random_tree(7, rng))
    leaf = rng.randrange(7)
    for move in rng.choices(range(3 * 7 - 2), k=30):
        climber.move(move)
    before = from_shape(from_parents(*climber.tree())).on(taxa - {leaf})
    climber.move(leaf)
    best = max(
        sum(map(own.displays, splits)) for own in all_trees(taxa, True) if own.displays(before)
    )
    assert sum(map(from_shape(from_parents(*climber.tree())).displays, splits)) == best
