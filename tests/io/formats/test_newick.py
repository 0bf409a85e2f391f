import pytest

import treeaccord
from tests.oracle import plain
from treeaccord import InputError, parse


@pytest.mark.parametrize(
    "text",
    [
        "((A,B),(C,D));",
        "(A,B,(C,D));",
        "((A:1e-3,B:-2.5)inner:0.1,(C:,D)'x y':3)root:0;",
        "[&U] ( ( A [a [nested] comment, (really)] ,\n\tB ) ,\r\n('C', \"D\") )\n;",
        "((((A)x,B)),((C,D)));",
        "(((A #1,B)$1,C:0.1 #2),D);",
    ],
)
def test_spellings_of_one_quartet(text):
    (tree,) = parse(text)
    assert tree.taxa == ("A", "B", "C", "D")
    assert plain(treeaccord.check(parse(text)).supertree) == plain("((A,B),C,D);")


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("((A,B),(C,D);", 1, 1, "never closed"),
        ("((A,B),(C,D)));", 1, 14, "closes nothing"),
        ("(A,B);\n((A,B),(C\n", 2, 10, "cut short"),
        ("((A,B)(C,D),E);", 1, 7, "comma"),
        ("((A B),(C,D));", 1, 5, "comma missing"),
        ("(Homo_sapiens Pan_paniscus,C,D);", 1, 15, "comma missing"),
        ("(A\nB,C,D);", 2, 1, "comma"),
        ("(A:1 B:1,C);", 1, 6, "comma"),
        ("('A''B' 'C',D);", 1, 9, "comma"),
        ("((é,B),\n (C,é));", 2, 5, "'é' twice"),
        ("((A,),(C,D));", 1, 5, "no name"),
        ("((A,''),(C,D));", 1, 5, "no name"),
        ("();", 1, 2, "no name"),
        ("(A,B),(C,D);", 1, 6, "outside all brackets"),
        ("A,(B,C);", 1, 2, "outside all brackets"),
        ("B),(C,D));", 1, 2, "closes nothing"),
        ("(A:x,B);", 1, 4, "not a number"),
        ("(A:0,5,B:0,25,C:1,0);", 1, 5, "decimal comma"),
        ("('A,B);", 1, 2, "quote"),
        ("(A,B[);", 1, 5, "comment"),
        (" \n", 1, 1, "no tree"),
    ],
)
def test_errors_give_place_and_cause(text, line, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(text)
    assert (caught.value.line, caught.value.column) == (line, column)


def test_lengths_and_support_stay_with_the_branch():
    (tree,) = parse("((A:1,B:2)70:0.5,((C:3):1,D:5):0.25);")
    assert tree.newick() == "(A:1.0,B:2.0,(C:4.0,D:5.0)70:0.75);"


def test_awkward_names_survive_writing():
    names = ("a b", "it's", "x(1)", "[c]", "p:q;r,s", "007", "Müller", 'say "hi"', "a=b")
    text = "(" + ",".join("'" + name.replace("'", "''") + "'" for name in names) + ");"
    assert parse(parse(text)[0].newick()).taxa == names


def test_several_files_share_their_taxa(file):
    trees = treeaccord.read(file("(A,B,C);\nx = (A,D);", "a.nwk"), file("E;", "b.nwk"))
    assert trees.taxa == tuple("ABCDE")
    assert [(tree.source[-5:], tree.name) for tree in trees] == [
        ("a.nwk", ""),
        ("a.nwk", "x"),
        ("b.nwk", ""),
    ]
