from hypothesis import given

from benchmarks import generate
from tests.inputs import rngs
from tests.oracle import Plain, from_shape, sides_of
from treeaccord.trees.splits import Restrictor, match_splits
from treeaccord.trees.topology import blanked, ints, marks, restrict, rooted_at, tidy


def some_tree(rng, taxa):
    return generate.collapsed(generate.random_tree(taxa, rng), rng.choice([0, 0.4]), rng)


def split(side, taxa):
    return frozenset([side & taxa, taxa - side])


@given(rngs)
def test_tidy_restricts_and_tracks_each_branch(rng):
    tree = some_tree(rng, 14)
    kept = frozenset(rng.sample(range(14), rng.randint(3, 14)))
    small, image = tidy(blanked(tree, marks(kept, 14)))
    assert from_shape(small) == from_shape(tree).on(kept)
    assert small.split_count() == len(from_shape(small).splits)
    new_sides = sides_of(small)
    for node, side in enumerate(sides_of(tree)):
        if side & kept and kept - side:
            assert split(new_sides[image[node]], kept) == split(side, kept)
        else:
            assert image[node] == -1


@given(rngs)
def test_contraction_removes_just_those_splits(rng):
    tree = some_tree(rng, 12)
    gone = [node for node in tree.inner_branches() if rng.random() < 0.5]
    left = [side for node, side in enumerate(sides_of(tree)) if node not in gone]
    assert from_shape(tidy(tree, gone)[0]) == Plain.of(range(12), left)


@given(rngs)
def test_rerooting_keeps_the_splits(rng):
    tree = some_tree(rng, 12)
    node = rng.randrange(1, tree.size)
    rooted, _ = rooted_at(tree, node, on_branch=True)
    assert from_shape(rooted) == from_shape(tree)
    assert split(sides_of(rooted)[1], frozenset(range(12))) == split(
        sides_of(tree)[node], frozenset(range(12))
    )


@given(rngs)
def test_induced_trees_match_plain_restriction(rng):
    tree = some_tree(rng, 300)
    taxa = rng.sample(range(300), rng.choice([0, 1, 2, 5, 12, 100]))
    induced, origin = Restrictor(tree).induce(ints([*taxa, -1, 999]))
    assert from_shape(induced) == from_shape(restrict(tree, marks(taxa, 300)))
    sides = sides_of(tree)
    assert sides_of(induced) == [sides[node] & set(taxa) for node in origin]


@given(rngs)
def test_splits_match_exactly_when_equal(rng):
    taxa = frozenset(range(rng.randint(4, 9)))
    one = some_tree(rng, len(taxa))
    other = rng.choice([one, some_tree(rng, len(taxa))])
    other, _ = rooted_at(other, rng.randrange(1, other.size), on_branch=True)
    for first, second in ((one, other), (other, one)):
        theirs = [split(side, taxa) for side in sides_of(second)]
        for side, match in zip(sides_of(first)[1:], match_splits(first, second)[1:], strict=True):
            if split(side, taxa) in theirs:
                assert match > 0 and theirs[match] == split(side, taxa)
            else:
                assert match == -1
