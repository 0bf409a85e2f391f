import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import treeaccord
from benchmarks import generate
from tests.inputs import mixed_shapes, rngs
from tests.oracle import from_shape, supertrees
from treeaccord.check.solve import Method, solve
from treeaccord.reduce import RULES, Reduced
from treeaccord.reduce.merge import merge_pairs
from treeaccord.reduce.parts import join_parts, split_parts
from treeaccord.reduce.rule import Effort
from treeaccord.reduce.trivial import drop_trivial
from treeaccord.trees.topology import rooted_at, taxa_of, tidy


def reducible(rng):
    """Small trees with much in common, among them a rerooted copy."""
    taxa = rng.randint(6, 16)
    size = rng.choice([(4, 5), (4, taxa), (taxa - 2, taxa)])
    shapes = mixed_shapes(rng, taxa, rng.randint(1, 5), size, rng.choice([0, 0, 0.3]))
    if rng.random() < 0.3:
        shapes.append(tidy(rooted_at(shapes[0], shapes[0].size - 1, on_branch=True)[0])[0])
    return shapes


def assert_supertree(supertree, shapes, strict):
    assert sorted(supertree.leaves()) == taxa_of(shapes)
    assert all(from_shape(supertree).displays(from_shape(shape), strict) for shape in shapes)


@pytest.mark.parametrize("rule", [drop_trivial, *RULES], ids=lambda rule: rule.__name__)
def test_a_rule_keeps_the_verdict_and_lifts_the_supertree(rule):
    applied = 0
    for seed in range(1500):
        shapes, strict = reducible(random.Random(seed)), bool(seed % 2)
        reduction = rule(shapes, strict, Effort(10**6))
        if reduction is None:
            continue
        applied += 1
        supertree = solve(reduction.trees, Method(strict)).supertree
        assert (supertree is None) == (solve(shapes, Method(strict)).supertree is None)
        if supertree is not None:
            assert_supertree((reduction.lift or tidy_already)(supertree), shapes, strict)
    assert applied > 20


def tidy_already(supertree):
    return supertree


@given(rngs)
def test_two_trees_merge_exactly_when_one_tree_displays_both(rng):
    source = generate.random_tree(7, rng)
    members = [rng.sample(range(7), rng.randint(4, 6)) for _ in range(2)]
    shapes = [tidy(shape)[0] for shape in generate.induced(source, members)]
    found = list(supertrees([from_shape(shape) for shape in shapes]))
    reduction = merge_pairs(shapes, False, Effort(10**6))
    merged = [from_shape(tree) for tree in reduction.trees] if reduction else []
    assert merged == (found if len(found) == 1 else [])


@given(rngs, st.booleans())
def test_parts_are_solved_apart(rng, strict):
    shapes = mixed_shapes(rng, rng.randint(10, 40), rng.randint(2, 7), (4, 5))
    parts = [[shapes[index] for index in part] for part in split_parts(shapes)]
    assert sum(map(len, parts)) == len(shapes)
    found = [solve(part, Method(strict)).supertree for part in parts]
    assert (None in found) == (solve(shapes, Method(strict)).supertree is None)
    if None not in found:
        assert_supertree(join_parts(found), shapes, strict)


def test_trees_that_meet_in_one_taxon_are_different_parts():
    trees = treeaccord.parse("((A,B),(C,D));((A,B),(C,E));((A,F),(G,H));((W,X),(Y,Z));")
    assert sorted(split_parts(trees.topologies())) == [[0, 1], [2], [3]]


@given(rngs, st.booleans())
def test_all_rules_together(rng, strict):
    shapes = reducible(rng)
    answer = solve(shapes, Method(strict, reduce=True))
    if (supertree := answer.supertree) is not None:
        assert_supertree(supertree, shapes, strict)
    else:
        suspects = answer.suspects
        assert solve([shapes[index] for index in suspects.trees], Method(strict)).supertree is None


def test_a_shared_caterpillar_shrinks_in_one_pass():
    deep = "(" * 3000 + "t0" + "".join(f",t{i})" for i in range(1, 3001))
    trees = treeaccord.parse(f"(({deep},B),(C,D));(({deep},C),(B,D));")
    assert [tree.leaf_count() for tree in Reduced(trees.topologies(), False, 10**6).trees] == [4, 4]


def test_conflicts_name_the_users_trees_after_merging():
    trees = treeaccord.parse("((A,B),(C,D));((A,B),(C,D));((B,C),(D,E));((A,E),(C,D));")
    result = treeaccord.check(trees)
    assert result.stats.trees_after == 2
    assert (result.conflict.trees, result.conflict.taxa) == ((1, 3, 4), tuple("ABCDE"))
