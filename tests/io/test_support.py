import pytest

from tests.io.samples import sides
from treeaccord import UsageError, parse
from treeaccord.trees.topology import Sides
from treeaccord.trees.weak import supports


def support(text, **options):
    """Each split's support."""
    trees = parse(text, **options)
    tree, (values,) = trees[0], supports(trees)
    both = Sides(tree.topology)
    named = {n: both.above(n) if 0 in both.below(n) else both.below(n) for n in values}
    return {"".join(tree.table.named(named[node])): value for node, value in values.items()}


@pytest.mark.parametrize(
    ("text", "field", "values"),
    [
        ("((A,B)'98.0:f__X; g__Y (sensu lato)':0.1,C,D);", None, {"CD": 98}),
        ("((A:1,B:1):0.5[73],C:1,D:1);", None, {"CD": 73}),
        ("((A,B)81.5/97:0.1,C,(D,E)0/42:0.1);", 1, {"CDE": 81.5, "DE": 0}),
        ("((A,B)81.5/97:0.1,C,(D,E)0/42:0.1);", 2, {"CDE": 97, "DE": 42}),
        ("((A,B)60,C,(D,E)95);", None, {"CDE": 60, "DE": 95}),
        ("((A,B)70,(C,D));", None, {"CD": 70}),
        ("((A,B),(C,D)70);", None, {"CD": 70}),
        ("((10,2)90,(007,7));", None, {"0077": 90}),
        ("[&U] ((A[&h={1,2}],B)[&label=88]:[&rate=1]0.2,C,D);", None, {"CD": 88}),
        ("((A,B)[&height_95%_HPD={1,2},posterior=0.5]:1,C,D);", None, {"CD": 0.5}),
        ('((A,B)[&prob=9e-001,prob(percent)="90"],C,D);', None, {"CD": 0.9}),
        ('((A,B)[&prob=9e-001,prob(percent)="90"],C,D);', "prob(percent)", {"CD": 90}),
        ("((A,B)'[pp1=0.8;pp2=0.1;q1=0.4]':1,C,D);", None, {"CD": 0.8}),
        ("((A,B)'[pp1=0.8;pp2=0.1;q1=0.4]':1,C,D);", "q1", {"CD": 0.4}),
        ("((A,B):1[&&NHX:S=x:B=64],C,D);", None, {"CD": 64}),
    ],
)
def test_support(text, field, values):
    assert support(text, support_field=field) == values


def test_support_moves_with_its_split_on_rerooting():
    assert parse("((A,B)60,C,(D,E)95);")[0].newick(outgroup="A") == "(A,(B,(C,(D,E)95)60));"


def test_the_two_branches_at_a_root_are_one():
    assert sides(parse("((A,B)70,(C,D));", min_support=80)[0]) == set()
    assert sides(parse("((A,B)70,(C,D));", min_support=70)[0]) == {"CD"}
    assert sides(parse("((A,B):0,(C,D):1);", min_length=0.5)[0]) == {"CD"}


def test_short_branches():
    text = "((A,B):0,(C,D):1e-8,(E,F):0.1,(G,H));"
    assert sides(parse(text, min_length=0)[0]) == {"CD", "EF", "GH"}
    assert sides(parse(text, min_length=0.1)[0]) == {"EF", "GH"}


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("((A,B)0.9,C,D);", {"min_support": 70}, "did you mean 0.7"),
        ("((A,B)90,C,D);", {"min_support": 0.7}, "did you mean 70"),
        ("((A,B)90,C,D);", {"min_support": float("nan")}, "scale"),
        ("((A,B)90,C,D);((A,B)0.9,C,D);", {"min_support": 70}, "mixed scales"),
        ("((A,B),C,D);", {"min_support": 70}, "no support"),
        ("((A,B)80/90,C,D);", {"min_support": 70}, "several support fields"),
        ("((A,B)80/90,C,D);", {"min_support": 70, "support_field": 3}, "can be 1 and 2"),
        ("((A,B),C,D);", {"min_length": 0}, "no branch lengths"),
    ],
)
def test_a_threshold_that_cannot_be_meant(text, options, words):
    with pytest.raises(UsageError, match=words):
        parse(text, **options)
