import pytest

from treeaccord import check, parse, verify


def two(one, other, **options):
    return parse(f"(({one},B),C,(D,E));(({other},C),B,(D,E));", **options)


@pytest.mark.parametrize(
    "marked",
    [
        "A#1",
        "A$2",
        "A#0.25",
        "A{Foreground}",
        "A {FG}",
        "A#1$1",
        "A:0.1{FG}",
        "A:0.1 #1",
        "A #1:0.2",
    ],
)
def test_a_mark_is_no_part_of_a_name(marked):
    assert two(marked, "A").taxa == two("A", marked).taxa == tuple("ABCDE")


def test_marks_that_other_trees_do_not_make_plain():
    assert len(two("A{FG}", "A{BG}").taxa) == 5
    samples = two("A#1", "A#2")
    assert len(samples.taxa) == 6 and "'A#1' and 'A#2'" in samples.warnings[0]
    assert len(parse("((A#1,A#2),B,C);((A,B),C,D);").taxa) == 6
    assert "A#1" in parse("((A#1,B),C,D);").taxa


@pytest.mark.parametrize("label", ["60#1", "60 $1", "60{FG}"])
def test_a_mark_hides_no_support(label):
    assert not parse(f"((A,B){label},C,D);", min_support=70)[0].topology.split_count()


@pytest.mark.parametrize(
    ("original", "rewritten"),
    [
        ("A|x", "A_x"),
        ("'A (sp. 1)'", "A__sp._1_"),
        ("'A:b/c'", "A_b/c"),
        ("Müller", "M__ller"),
        ("A_b", "_R_A_b"),
        ("'A b'", "A_b_ott123"),
        ("A|x", "_R_A_x_ott7"),
    ],
)
def test_rewritten_names(original, rewritten):
    apart, joined = two(rewritten, original), two(rewritten, original, join_names=True)
    names = original.strip("'"), rewritten
    assert len(apart.taxa) == 6 and all(repr(name) in apart.warnings[0] for name in names)
    assert joined.taxa == (names[0], *"BCDE") and repr(rewritten) in joined.warnings[0]
    assert verify(apart, result=check(joined)).valid
    assert len(two(rewritten, original, join_names=True, exclude=[rewritten]).taxa) == 4


@pytest.mark.parametrize(
    ("one", "other"), [("A|x", "A/x"), ("A_ott1", "A_ott2"), ("Müller", "Möller"), ("A+", "A")]
)
def test_names_that_are_no_rewritings(one, other):
    assert len(two(one, other, join_names=True).taxa) == 6 and not two(one, other).warnings


def test_two_names_of_one_tree_are_never_joined():
    assert len(parse("((A|x,A_x),B,C);", join_names=True).taxa) == 4
    trees = parse("((A|x,A/x),B,C,D);((A_x,B),C,D,E);", join_names=True)
    assert len(trees.taxa) == 7 and "unclear" in trees.warnings[0]
