import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import generate
from tests.inputs import rngs, small_shapes, small_texts
from tests.oracle import fits, from_shape, plain
from treeaccord import InputError, check, parse, read, verify
from treeaccord.verify.quartets import Judge

SAVED = Path(__file__).with_name("saved")
FITTING = parse("((A,B),(C,D));((A,B),(C,E));(F,A);")
CLASHING = parse("((A,B),(C,D),E);((A,C),(B,D),F);((A,B),(C,E));")


@given(rngs, st.booleans())
def test_the_judge_matches_exhaustive_search(rng, strict):
    shapes = small_shapes(rng)
    trees, judge = [from_shape(shape) for shape in shapes], Judge(shapes, strict)
    assert judge.fits() == fits(trees, strict)
    assert judge.fits(without_tree=0) == fits(trees[1:], strict)
    assert judge.fits(without_taxon=4) == fits([t.on(t.taxa - {4}) for t in trees], strict)


@given(rngs, st.booleans())
def test_any_supertree_is_judged_by_the_definition(rng, strict):
    texts = small_texts(rng)[: rng.randint(1, 2)]
    candidate = generate.newick(generate.collapsed(generate.random_tree(7, rng), 0.2, rng), rng)
    expected = all(plain(candidate).displays(plain(text), strict) for text in texts)
    assert verify(parse("".join(texts)), supertree=candidate, strict=strict).valid == expected


def test_it_names_the_tree_and_the_branch():
    (problem,) = verify(FITTING, supertree="((A,B,E),(C,D),F);").problems
    assert problem.startswith("tree 2") and ("A and B" in problem or "C and E" in problem)


@pytest.mark.parametrize(
    ("damage", "problem"),
    [
        ({"supertree": "(A,B,C,D,E,F);"}, "does not display"),
        ({"supertree": "((A,B),(C,D,E));"}, "lacks F"),
        ({"supertree": "((A,B),(C,D,E),F,G);"}, "in no input"),
        ({"trees": 4}, "is for 4 trees"),
    ],
)
def test_a_damaged_yes_is_rejected(damage, problem):
    saved = check(FITTING).to_dict()
    assert verify(FITTING, result=saved).valid
    outcome = verify(FITTING, result=saved | damage)
    assert outcome.valid is False and problem in outcome.problems[0]


QUARTETS = ["((A,B),(C,D));", "((A,C),(B,D));"]


@pytest.mark.parametrize(
    ("damage", "problem"),
    [
        ({"trees": [1, 3], "subtrees": [QUARTETS[0], "(A,B,C);"]}, "do fit"),
        ({"taxa": ["A", "B", "C"], "subtrees": ["(A,B,C);"] * 2}, "do fit"),
        ({"trees": [], "taxa": [], "subtrees": []}, "do fit"),
        ({"trees": [1, 9]}, "not in the input"),
        ({"trees": [1, 1]}, "twice"),
        ({"taxa": ["A", "B", "C", "D", "Z"]}, "in no input"),
        ({"subtrees": QUARTETS[::-1]}, "not this tree"),
        ({"subtrees": QUARTETS[:1]}, "one subtree for each"),
        ({"trees": [1, 2, 3], "subtrees": [*QUARTETS, "(A,B,C);"]}, "tree 3 can be spared"),
        ({"taxa": list("ABCDE"), "subtrees": ["((A,B),(C,D),E);", QUARTETS[1]]}, "E can be spared"),
    ],
)
def test_a_damaged_no_is_rejected(damage, problem):
    saved = check(CLASHING).to_dict()
    assert verify(CLASHING, result=saved).valid
    outcome = verify(CLASHING, result=saved | {"conflict": saved["conflict"] | damage})
    assert outcome.valid is False and problem in outcome.problems[0]


@pytest.mark.parametrize(
    "damage",
    [{"schema": 2}, {"verdict": "maybe"}, {"supertree": None}, {"supertree": "(("}, {"strict": 1}],
)
def test_a_malformed_result_is_bad_input(damage):
    with pytest.raises(InputError):
        verify(FITTING, result=check(FITTING).to_dict() | damage)


def test_a_conflict_that_is_too_large_is_neither_confirmed_nor_refuted():
    rng = random.Random(0)
    source = generate.random_tree(60, rng)
    trees = parse(generate.text([source, source], rng))
    conflict = {"trees": [1, 2], "taxa": list(trees.taxa), "subtrees": list(map(str, trees))}
    claim = {"verdict": "incompatible", "conflict": conflict | {"minimal": False}}
    outcome = verify(trees, result=check(trees).to_dict() | claim)
    assert outcome.valid is None and "too large" in outcome.problems[0]


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.json")), ids=lambda path: path.stem)
def test_results_of_every_release_still_verify(path):
    assert verify(read(SAVED / "trees.nwk"), result=path).valid
