import gzip
import json

import pytest

from tests.inputs import SHARED, needs_shared
from tests.io.samples import NEWICK, NEXML, SAMPLES, reading
from treeaccord import InputError, parse


@pytest.mark.parametrize(
    "layout",
    [
        " 2\n{};\n{};",
        "5 2\n\n{};\n\n{};\n\n",
        "Gene trees (RAxML, 2020)\n{};\n{};",
        "[12:00] run done, 2 trees\n{};\n{};",
        "# (X,Y,Z);\n{};\n{};",
        ">gene1\n{};\n>gene2\n{};",
        "{}\n{}\n",
        "gene1 {}\ngene2 {}",
    ],
)
def test_untidy_layouts_read_the_same_with_a_warning(layout):
    trees = parse(layout.format(*NEWICK.replace(";", "").split()))
    assert reading(trees) == reading(parse(NEWICK)) and len(trees.warnings) == 1


@pytest.mark.parametrize("lead", ["g 1\t", "g 1: ", "tree 'g 1' = [&U] ", "'g 1'"])
def test_a_name_before_a_tree(lead):
    assert [tree.name for tree in parse(f"{lead}(A,B,C);\n{lead}(A,B,D);")] == ["g 1"] * 2


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b">seq1 (Homo)\nACGT\n>seq2\nACGT\n", "FASTA alignment"),
        (b" 2 4\nA ACGT\nB ACGT\n", "PHYLIP alignment"),
        (b"#NEXUS\nbegin data; matrix A ACGT; end;", "alignment"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"PK\x03\x04....", "zip"),
        (b"Dear colleague,\nthe trees follow.", "no format"),
        (b"<html></html>", "neither NeXML"),
        (gzip.compress(NEWICK.encode(), mtime=0)[:-9], "cut short"),
        (b"#NEXUS begin trees; translate 1 A, 2 B; tree t = (1,2,3); end;", "number 3"),
        (b"#NEXUS begin trees; translate 1 A 2 B; tree t = (1,B); end;", "comma missing"),
        (b"#NEXUS begin trees; translate 1 A, 2 B tree t = (1,2); end;", "semicolon"),
        (b"#NEXUS begin trees; title x tree t = (A,B); end;", "semicolon"),
        (b'<!DOCTYPE p [<!ENTITY a "b">]><phyloxml>&a;</phyloxml>', "entities"),
        (b'<!DOCTYPE p SYSTEM "absent.dtd"><phyloxml>&a;</phyloxml>', "entities"),
        (NEXML.replace('source="r" target="a"', 'source="n0" target="a"'), "cycle"),
    ],
)
def test_what_is_not_trees(data, words):
    with pytest.raises(InputError, match=words):
        parse(data)


@pytest.mark.parametrize("format", ["nexus", "tnt", "phyloxml", "nexml"])
def test_a_file_that_is_cut_short_never_loses_a_tree_silently(format):
    text = SAMPLES[format]
    start = {"nexus": "begin trees; tr", "tnt": "tread"}.get(format, "<")
    for end in range(text.index(start) + 6, text.rindex("D") if "xml" not in format else len(text)):
        with pytest.raises(InputError):
            parse(text[:end])


@needs_shared
def test_published_samples(run):
    for name, expected in json.loads((SHARED / "formats/expected.json").read_text()).items():
        found = json.loads(run("info", SHARED / "formats" / name, "--json").out)
        first = found["per_tree"][0]
        assert (found["trees"], first["splits"]) == (expected["trees"], expected["first_splits"])
        assert sorted(taxon.replace(" ", "_") for taxon in first["taxa"]) == sorted(
            taxon.replace(" ", "_") for taxon in expected["first_taxa"]
        ), name


def test_many_marks_after_a_name():
    assert parse("(A" + " #1" * 5000 + ",B);").taxa == ("A", "B")
