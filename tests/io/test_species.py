import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import generate
from tests.inputs import rngs
from tests.oracle import Plain, fits, plain
from treeaccord import InputError, UsageError, check, parse, verify


@given(rngs, st.booleans())
def test_a_species_stays_exactly_if_it_can_be_a_clade(rng, rooted):
    text = generate.newick(generate.collapsed(generate.random_tree(6, rng), 0.4, rng), rng)
    tips = plain(text, "root" if rooted else None)
    species = {f"t{tip}": f"s{rng.randrange(5)}" for tip in range(5)} | {"t5": "last"}
    groups = {own: frozenset(t for t in species if species[t] == own) for own in species.values()}
    first = {
        min(own): name for name, own in groups.items() if fits([tips, Plain.of(tips.taxa, [own])])
    }
    first |= {"root": "root"} if rooted else {}
    left = tips.on(first)
    expected = Plain.of(first.values(), (frozenset(map(first.get, own)) for own in left.splits))
    trees = parse(text, species_map=species, rooted=rooted)
    assert plain(trees[0], "root" if rooted else None) == expected
    assert set(trees.unplaced[0]) == groups.keys() - first.values()


TREES = "((a1,a2),b1,(c1,(d1,e1)));((a1,b1),(a2,c1),(d1,e1));"


@pytest.mark.parametrize(
    "text",
    [
        "A:a1,a2\nB:b1\n",
        "# species\r\nA : a1, a2\r\n\r\nB: b1\r\n",
        "A 2 a1 a2\nB 1 b1\n",
        "a1 A\na2\tA\nb1  B\n",
        "tip,species\na1,A\n'a2',\"A\"\nb1,B\n",
        "a1;A;\na2;A;\nb1;B;\n",
    ],
)
def test_layouts_of_the_map(file, text):
    trees = parse(TREES, species_map=file(text, "map"))
    assert [tree.taxa for tree in trees] == [("A", "B", "c1", "d1", "e1"), ("B", "c1", "d1", "e1")]
    assert "3 tips with no species" in trees.warnings[0] and "tree 2 (text): A" in trees.warnings[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a1 A\na1 B\n", "line 2.*two species"),
        ("A 3 a1 a2\nB 1 b1\n", "line 1.*promises 3 tips"),
        ("a1 A\na2\n", "line 2.*expected a tip and its species"),
        ("A a1\nB b1\n", "give the tip first"),
        ("x X\n", "none of the tips"),
    ],
)
def test_bad_maps(file, text, words):
    with pytest.raises((InputError, UsageError), match=words):
        parse(TREES, species_map=file(text, "map"))


@pytest.mark.parametrize(
    ("pattern", "words"), [("(", "no regular"), ("a", "group"), ("(z)", "no tip")]
)
def test_bad_patterns(pattern, words):
    with pytest.raises(UsageError, match=words):
        parse(TREES, species_pattern=pattern)


def test_info_reports_by_tree_and_species(run, file):
    options = ("info", file(TREES), "--species-pattern", "(.)")
    assert [own["unplaced"] for own in json.loads(run(*options, "--json").out)["per_tree"]] == [
        [],
        ["a"],
    ]
    assert run(*options).out.rstrip().endswith("trees.nwk): a")


def test_tips_may_share_a_name():
    assert parse("((A,A),B,(C,D));", species_pattern="(.*)").taxa == tuple("ABCD")


def test_tips_and_species_can_be_excluded():
    assert parse(TREES, species_pattern="(.)", exclude="a2")[1].taxa == tuple("abcde")
    without = parse(TREES, species_pattern="(.)", exclude="a")
    assert (without.taxa, without.unplaced, without.warnings) == (tuple("bcde"), ((), ()), ())


def test_a_weak_branch_keeps_no_species_apart_and_the_result_verifies():
    text = "((a1,b1)40,a2,(c1,(d1,e1)90)90);((a1,d1)90,b1,(c1,e1)90);"
    result = check(parse(text, species_pattern="(.)", min_support=50))
    assert result.verdict == "incompatible"
    assert parse(text, species_pattern="(.)", min_support=50).unplaced == ((), ())
    for options in ({}, {"species_pattern": "(.)"}, {"min_support": 50}):
        assert verify(parse(text, **options), result=result.to_dict()).valid
