import dataclasses
import pickle
import random
import re
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import treeaccord
from benchmarks import generate
from tests.inputs import EXAMPLES, hard_text, medium_shapes, rngs, small_texts
from tests.oracle import Plain, fits, plain
from treeaccord import check, parse
from treeaccord.check.shrink import shrink
from treeaccord.check.solve import Method, solve
from treeaccord.engine import Suspects
from treeaccord.trees.topology import star


def assert_least_resolved(supertree, trees, strict):
    assert supertree.taxa == frozenset().union(*(tree.taxa for tree in trees))
    assert all(supertree.displays(tree, strict) for tree in trees)
    for split in supertree.splits:
        contracted = Plain(supertree.taxa, supertree.splits - {split})
        assert not all(contracted.displays(tree, strict) for tree in trees)


@given(rngs, st.booleans())
def test_verdict_and_evidence_match_exhaustive_search(rng, strict):
    texts = small_texts(rng)
    trees = [plain(text) for text in texts]
    result = check(parse("".join(texts)), strict=strict)
    assert bool(result) == fits(trees, strict)
    if result:
        assert_least_resolved(plain(result.supertree), trees, strict)
        return
    conflict = result.conflict
    subtrees = [trees[number - 1].on(conflict.taxa) for number in conflict.trees]
    assert [plain(tree) for tree in conflict.subtrees] == subtrees
    assert conflict.minimal and not fits(subtrees, strict)
    for at in range(len(subtrees)):
        assert fits(subtrees[:at] + subtrees[at + 1 :], strict)
    for taxon in conflict.taxa:
        assert fits([tree.on(tree.taxa - {taxon}) for tree in subtrees], strict)


@given(rngs, st.booleans())
def test_larger_answers_hold_up(rng, strict):
    text = generate.text(medium_shapes(rng), rng)
    result = check(parse(text), strict=strict)
    assert treeaccord.verify(parse(text), result=result).valid
    if result:
        assert_least_resolved(plain(result.supertree), list(map(plain, text.split())), strict)


@given(rngs, st.booleans())
def test_order_rooting_and_names_do_not_matter(rng, strict):
    shapes = medium_shapes(rng)
    verdict = check(parse(generate.text(shapes, rng)), strict=strict).verdict
    rng.shuffle(shapes)
    names = rng.sample(range(1000), 20)
    text = re.sub(r"t(\d+)", lambda m: f"n{names[int(m[1])]}", generate.text(shapes, rng))
    assert check(parse(text), strict=strict).verdict == verdict


@pytest.mark.parametrize(
    ("name", "compatible", "agree"),
    [
        ("compatible", True, True),
        ("conflict", False, False),
        ("hidden-conflict", False, False),
        ("polytomy", True, False),
    ],
)
def test_examples(name, compatible, agree):
    trees = treeaccord.read(EXAMPLES / f"{name}.nwk")
    assert (bool(check(trees)), bool(check(trees, strict=True))) == (compatible, agree)


def test_no_pair_shows_the_hidden_conflict():
    assert check(treeaccord.read(EXAMPLES / "hidden-conflict.nwk")).conflict.trees == (1, 2, 3)


@pytest.mark.parametrize(
    "text", ["A;", "(A);(A);", "(A,B);", "A;(B,C);(D,E,A);", "((A,B),(C,D));(E,F,A);G;"]
)
def test_small_trees_bring_their_taxa(text):
    assert plain(check(parse(text)).supertree).taxa == set(re.findall("[A-G]", text))


def test_small_trees_are_numbered_too():
    assert check(parse("(A,B);((A,B),(C,D));E;((A,C),(B,D));")).conflict.trees == (2, 4)


def test_deep_caterpillars():
    rng = random.Random(0)
    source = generate.caterpillar(100_000, rng)
    shapes = [source, *generate.induced(source, generate.by_chance(100_000, 2, 0.5, rng))]
    supertree = parse(check(parse(generate.text(shapes, rng))).supertree.newick())[0]
    assert (len(supertree.taxa), supertree.topology.split_count()) == (100_000, 99_997)


def test_a_time_limit_gives_unknown():
    result = check(parse(hard_text()), time_limit=0.2)
    assert (result.verdict, result.supertree, result.conflict) == ("unknown", None, None)


def test_a_conflict_outlives_the_time_limit():
    shapes = treeaccord.read(EXAMPLES / "conflict.nwk").topologies()
    calls = []

    def oracle(trees):
        calls.append(trees)
        if len(calls) > 1:
            raise treeaccord.LimitError
        return solve(trees, Method())

    suspects, minimal = shrink(shapes, Suspects([0, 1, 2], list(range(7))), oracle, False)
    assert not minimal and {0, 2} <= set(suspects.trees)


def test_a_wrong_supertree_never_leaves(monkeypatch):
    evidence = sys.modules["treeaccord.check.evidence"]
    monkeypatch.setattr(evidence, "least_resolved", lambda tree, _: star(tree.leaves()))
    with pytest.raises(treeaccord.InternalError):
        check(parse("((A,B),(C,D));"))


@pytest.mark.parametrize("name", ["compatible", "conflict"])
def test_results_are_immutable_and_can_be_pickled(name):
    result = check(treeaccord.read(EXAMPLES / f"{name}.nwk"))
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.verdict = "unknown"
