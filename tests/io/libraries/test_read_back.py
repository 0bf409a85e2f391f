"""Other programs read each kind of tree file that we write, with its splits, names and support."""

import io
import json
import re
import subprocess

import pytest

import treeaccord
from tests.inputs import require_r
from tests.oracle import sides_of

PLAIN = ["Mus musculus", "Poa_annua", "Müller", "007", "a-b", "x/y", "sp. 2", "#H1"]
BRACKETED = ["x(1)", "p:q", "a=b", "[c]", "r,s", "u;v", "it's", 'a"b']
NAMES = ["COX 1", "a:b,(c)=[d];'e'%20", "12"]

# The names that a reader gets wrong however they are written. The others must all survive.
BEYOND = {
    ("ete3", "newick"): {"it's"},
    ("ape", "newick"): {"it's"},
    ("ape", "nexus"): {"[c]", "r,s", "u;v", "it's", 'a"b'},
    ("ape", "plain nexus"): set(BRACKETED),
    ("biopython", "nexus"): {"x(1)", "p:q", "[c]", "r,s"},
    ("biopython", "plain nexus"): {"x(1)", "p:q", "[c]", "r,s"},
}

APE = """
suppressMessages(library(ape))
arguments <- commandArgs(TRUE)
trees <- if (arguments[2] == "nexus") read.nexus(arguments[1], force.multi = TRUE) else
  read.tree(arguments[1], keep.multi = TRUE)
cat(jsonlite::toJSON(lapply(seq_along(trees), function(at) {
  tree <- trees[[at]]
  list(edges = tree$edge, labels = c(tree$tip.label, tree$node.label))
})))
"""


def plain(name):
    return re.sub("^'(.*)'$", r"\1", name).replace("_", " ")


def by_ape(path, schema):
    require_r()
    done = subprocess.run(["env", "LC_ALL=C.UTF-8", "Rscript", "-e", APE, path, schema], stdout=-1)
    for tree in json.loads(done.stdout):
        labels = dict(enumerate(map(plain, tree["labels"]), 1))
        children = {}
        for above, below in tree["edges"]:
            children.setdefault(above, []).append(below)

        def text(node, labels=labels, children=children):
            inner = f"({','.join(map(text, children[node]))})" if node in children else ""
            return inner + (quoted(labels[node]) if labels.get(node) else "")

        yield text(min(children)) + ";"


def each_line(read):
    return lambda path, _: [read(line) for line in path.read_text("utf-8").splitlines()]


def library(name):
    return pytest.importorskip(name)


READERS = {
    "treeaccord": lambda path, _: treeaccord.read(path),
    "dendropy": lambda path, schema: library("dendropy").TreeList.get(
        data=path.read_text("utf-8"), schema=schema
    ),
    "biopython": lambda path, schema: library("Bio.Phylo").parse(
        io.StringIO(path.read_text("utf-8")), schema
    ),
    "ape": by_ape,
    "ete3": each_line(lambda text: library("ete3").Tree(text, format=1, quoted_node_names=True)),
    "ete4": each_line(lambda text: library("ete4").Tree(text, parser=1)),
    "cogent3": each_line(lambda text: library("cogent3").make_tree(text)),
}
PAIRS = [(reader, "newick") for reader in READERS] + [(own, "nexus") for own in [*READERS][:4]]


def quoted(name):
    return "'" + name.replace("'", "''") + "'"


def ladder(names, branch):
    text = f"{quoted(names[0])}:1"
    for at, name in enumerate(names[1:-2]):
        text = f"({text},{quoted(name)}:1){branch.format(99 - 3 * at)}"
    return f"({text},{quoted(names[-2])}:1,{quoted(names[-1])}:1);"


def splits(tree, with_support=True):
    """Each inner branch's sides, and its support or else its label."""
    sides = [frozenset(map(plain, tree.table.named(own))) for own in sides_of(tree.topology)]
    labels = {node: note.label for node, note in tree.notes.items() if note.label}
    values = (labels | tree.sole_support()) if with_support else {}
    branches = tree.topology.inner_branches()
    return {frozenset([sides[at], sides[0] - sides[at]]): values.get(at) for at in branches}


def names_for(reader, layout):
    return [name for name in PLAIN + BRACKETED if name not in BEYOND.get((reader, layout), ())]


@pytest.mark.parametrize(("reader", "schema"), PAIRS)
@pytest.mark.parametrize("same_taxa", [True, False])
def test_repaired_trees(run, file, tmp_path, reader, schema, same_taxa):
    names = names_for(reader, schema if same_taxa or schema == "newick" else "plain nexus")
    branches = ["{}:0.5", ":1e-07[{}]", '[&prob={},prob(percent)="9",range={{1,2}}]:2[a; note]']
    text = "".join(
        f"{quoted(name)} = {ladder(names[0 if same_taxa else at :], branch)}\n"
        for at, (name, branch) in enumerate(zip(NAMES, branches, strict=True))
    )
    out = tmp_path / "out"
    assert run("repair", file(text), "--repaired", out, "--output-format", schema).code == 0
    theirs = [treeaccord.parse(own)[0] for own in READERS[reader](out, schema)]
    assert [*map(splits, theirs)] == [*map(splits, treeaccord.parse(text))]
    if reader == "treeaccord":
        assert [tree.name for tree in theirs] == NAMES
        again, first = (treeaccord.read(own, min_support=90) for own in (out, file(text)))
        assert [*map(splits, again)] == [*map(splits, first)]


@pytest.mark.parametrize(("reader", "schema"), PAIRS)
@pytest.mark.parametrize(
    "command",
    [
        "check",
        "check --outgroup 007",
        "list --limit 3",
        "consensus --majority",
        "repair --label-branches",
    ],
)
def test_supertrees(run, file, tmp_path, reader, schema, command):
    names, out = names_for(reader, schema), tmp_path / "out"
    path = file(ladder(names, ":1") + ladder(["new", names[0], *names[-2:]], ":1"))
    words = *command.split(), path
    ours = treeaccord.parse(run(*words).out)
    run(*words, "-o", out, "--output-format", schema)
    if reader == "cogent3" and "--label-branches" in words:
        with pytest.raises(ValueError, match="should be int or float"):
            READERS[reader](out, schema)
        return
    # In NEXUS, Biopython takes a number with no length after it for the length.
    with_support = (reader, schema, words[0]) != ("biopython", "nexus", "consensus")
    theirs = [
        splits(treeaccord.parse(own)[0], with_support) for own in READERS[reader](out, schema)
    ]
    assert theirs == [splits(tree, with_support) for tree in ours]


def test_names_before_trees_as_the_first_release_wrote_them():
    assert treeaccord.parse('[&name="a%22 b"] (A,B,C);')[0].name == 'a" b'


def test_nexus_keeps_names_that_differ_only_in_case(run, file, tmp_path):
    text, out = "((a,A),(2,1));((A,1),(b,a));", tmp_path / "out"
    run("repair", file(text), "--drop", "trees", "--repaired", out, "--output-format", "nexus")
    assert [*map(splits, treeaccord.read(out))] == [*map(splits, treeaccord.parse(text))]
