"""Kinds of input that users of other programs have reported, each with its right reading."""

import pytest

from tests.io.samples import sides
from treeaccord import InputError, parse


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
