import pytest

from treeaccord import InputError, UsageError, check, parse, read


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
