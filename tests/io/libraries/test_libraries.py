"""Against the real libraries."""

import io

import pytest

import treeaccord
from tests.oracle import from_shape

TEXT = "((A:1,B:1)60:1,C:1,(D:1,E:1)95:2);"
AWKWARD = ["a b", "it's", "x(1)", "[c]", "p:q", "r,s;", "007", "2", "Müller", "a-b", "a=b", "x/y"]


def dendropy_trees(text, schema="newick"):
    dendropy = pytest.importorskip("dendropy")
    return dendropy.TreeList.get(data=text, schema=schema, preserve_underscores=True)


def biopython_trees(text, schema="newick"):
    return list(pytest.importorskip("Bio.Phylo").parse(io.StringIO(text), schema))


READERS = {
    "dendropy": lambda text: dendropy_trees(text)[0],
    "biopython": lambda text: biopython_trees(text)[0],
    "ete": lambda text: pytest.importorskip("ete4").Tree(text),
    "treeswift": lambda text: pytest.importorskip("treeswift").read_tree_newick(text),
    "scikit-bio": lambda text: pytest.importorskip("skbio").TreeNode.read([text]),
    "cogent3": lambda text: pytest.importorskip("cogent3").make_tree(text),
}


def same(*trees):
    return len(set(map(from_shape, treeaccord.parse(trees).topologies()))) == 1


@pytest.mark.parametrize("library", READERS)
def test_in_and_out(library):
    theirs = READERS[library](TEXT)
    assert same(theirs, TEXT)
    assert same(treeaccord.parse(theirs, min_support=70), "(A,B,C,(D,E));")
    assert sorted(treeaccord.parse(theirs)[0].lengths[1:]) == [1] * 6 + [2]
    result = treeaccord.check([theirs, READERS[library]("((A,F),C,(D,E));")])
    back = treeaccord.convert(result.supertree, library)
    assert type(back).__module__.split(".")[0] == type(theirs).__module__.split(".")[0]
    assert same(back, result.supertree)


def test_a_list_of_a_library():
    assert not treeaccord.check(dendropy_trees("((A,B),(C,D));((A,C),(B,D));"))


@pytest.mark.parametrize("schema", ["newick", "nexus"])
@pytest.mark.parametrize("reader", [dendropy_trees, biopython_trees])
def test_others_read_our_output(run, file, reader, schema):
    text = "A"
    for name in AWKWARD:
        text = "({},'{}')".format(text, name.replace("'", "''"))
    out = run("check", file(text + ";"), "--output-format", schema).out
    (theirs,) = reader(out, schema)
    if reader is biopython_trees and schema == "nexus":
        # Its NEXUS reader leaves the quotes on every name that needs them.
        for leaf in theirs.get_terminals():
            leaf.name = treeaccord.parse(f"({leaf.name});").taxa[0]
    assert same(theirs, out, text + ";")


def test_what_is_no_tree_is_refused():
    with pytest.raises(treeaccord.UsageError, match="not int"):
        treeaccord.check([1, 2])
