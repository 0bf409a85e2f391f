"""Kinds of input that users of other programs have reported, each with its right reading."""

import pytest

from tests.oracle import from_shape
from treeaccord import InputError, UsageError, check, parse, read
from treeaccord.trees.topology import Sides
from treeaccord.trees.weak import supports


def sides(tree):
    """Each split as its side without the first taxon."""
    return {"".join(tree.table.named(side)) for side in from_shape(tree.topology).splits}


def support(text, **options):
    """Each split's support."""
    trees = parse(text, **options)
    tree, (values,) = trees[0], supports(trees)
    both = Sides(tree.topology)
    named = {n: both.above(n) if 0 in both.below(n) else both.below(n) for n in values}
    return {"".join(tree.table.named(named[node])): value for node, value in values.items()}


def test_underscores_and_spaces():
    trees = parse("((Mus_musculus,B),(C,D));\n(('Mus musculus',B),(C,E));")
    assert trees.taxa == ("Mus_musculus", "B", "C", "D", "E")


@pytest.mark.parametrize(
    ("text", "taxa", "splits"),
    [
        ("(('Cook''s petrel',B),(C,D));", ("Cook's petrel", "B", "C", "D"), {"CD"}),
        (
            "((Cook's_petrel,B),(Buller's,D));",
            ("Cook's_petrel", "B", "Buller's", "D"),
            {"Buller'sD"},
        ),
        ("((10,2)90,(007,7));", ("10", "2", "007", "7"), {"0077"}),
        ("(((A)x,B),((C,D)));", tuple("ABCD"), {"CD"}),
        ("((\n'A'\n:1,\nB:1)\n:1,C,\nD);", tuple("ABCD"), {"CD"}),
        ("\ufeff((Müller,B),(C,D));".encode(), ("Müller", "B", "C", "D"), {"CD"}),
        (
            "#NEXUS\nbegin trees;\ntranslate 2 A, 5 B, 1 C, 9 D;\n"
            "tree t = [&U] ((2[&r={1,2}],5),(1,D));\nend;",
            tuple("ABCD"),
            {"CD"},
        ),
    ],
)
def test_names_and_splits(text, taxa, splits):
    (tree,) = trees = parse(text)
    assert (tree.taxa, sides(tree), trees.warnings) == (taxa, splits, ())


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


@pytest.mark.parametrize(
    ("text", "taxa", "words"),
    [
        ("((A,B),(C,D));\n((A,B),(C,D),E)", 5, "no semicolon"),
        ("((abc,B),(ABC,D));", 4, "'abc' and 'ABC'"),
        ("((Müller,B),(Muller,D));", 4, "accents"),
        ("((A,B),(C,D));((A,B),(C,D));((A,B),(Y,Z));", 6, "tree 3 (text) shares fewer than 4"),
        ("((A,B)X,(C,D));((A,B),(C,D),X);", 5, "X: both a leaf and an inner label"),
        ("((Homo sapiens,B),(C,D));((Homo_sapiens,B),(C,D));", 4, "unquoted name"),
        ("((Taxon 1,Taxon 2),(C,D));", 4, "2 unquoted names"),
        ("((\u2018A a\u2019,B),(C,D));((A_a,B),(C,D));", 4, "curly quotes"),
    ],
)
def test_warnings(text, taxa, words):
    trees = parse(text)
    assert len(trees.taxa) == taxa and len(trees.warnings) == 1 and words in trees.warnings[0]


def test_composed_and_decomposed_letters_are_the_same():
    assert parse("(Mu\u0308ller,B);(Müller,C);").taxa == ("Mu\u0308ller", "B", "C")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("((A,B),(C,D));\n((A,B),(C,", "line 2.*cut short"),
        ("((A,B),(A,C),D);", "tree 1 has the taxon 'A' twice"),
        ("((A,B)(C,D),E);", "line 1, column 7"),
        ("(A,B),(C,D);", "line 1, column 6"),
    ],
)
def test_errors(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)


def test_deep_trees():
    text = "(" * 2000 + "t0" + "".join(f",t{i})" for i in range(1, 2001)) + ";"
    (tree,) = parse(parse(text)[0].newick())
    assert (len(tree.taxa), tree.topology.split_count()) == (2001, 1998)


@pytest.mark.parametrize(
    "table",
    [
        "Chimp\tPan\nBonobo\tChimp\n",
        '\ufeffold,new\r\n"Chimp", Pan\r\n\r\nBonobo,Pan,\r\n',
        "Synonyms\nChimp;Pan\nBonobo;Pan",
    ],
)
def test_renaming(file, table):
    trees = file("((Pan,B),(C,D));((Chimp,C),(B,D));(Bonobo,B);")
    assert check(read(trees))
    renamed = read(trees, rename=file(table, "names.csv"))
    assert renamed.taxa == ("Pan", "B", "C", "D") and not check(renamed)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("A,X\nA,Y", "line 2.*two different names"),
        ("A,X\nB,Y,Z", "line 2.*two columns"),
        ("A,B", "twice, as 'A' and 'B'"),
        ("A,X\nX,A", "circle"),
    ],
)
def test_bad_renaming(file, table, words):
    with pytest.raises((InputError, UsageError), match=words):
        parse("((A,B),(C,D));", rename=file(table, "names.csv"))
