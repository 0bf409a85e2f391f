import gzip
import json
import sys

import pytest

from tests.inputs import SHARED, needs_shared
from tests.oracle import from_shape, plain
from treeaccord import InputError, UsageError, check, parse, read

NEWICK = "((Müller,B),(C,D),E);\n((Müller,C),(B,D),E);\n"
NEXUS = """#NEXUS
[a comment [inside; another]]
begin taxa; title one; taxlabels X Y; end;
begin taxa; title 'the two'; dimensions ntax=5; taxlabels Müller B C D E; end;
begin characters; matrix Müller AC'GT 'a;b' ACGT; end;
begin taxa; title three; taxlabels Z; end;
Begin Trees; link taxa = the_two;
  UTREE * first = [&U] ((1,2),(3,D),5);
EndBlock;
begin trees; translate a 'Müller', b B, c C, d D, e E;
  tree 'the second'[&lnP=-1]=((a,c),(b,d),e);
end;
"""
TNT = """xread 'data' 1 5
Müller 0
B 0
C 1
D 1
E 1
;
tread 'two trees'
((0 1 )=90 (2 3 ) 4 )*
((Müller C)(B D) E);
proc-;
"""


def clades(*groups):
    leaf = "<clade><name>{}</name></clade>".format
    inner = "".join(f"<clade>{leaf(a)}{leaf(b)}</clade>" for a, b in groups)
    return f"<phylogeny><clade>{inner}{leaf('E')}</clade></phylogeny>"


def edges(*leaves):
    nodes = "".join(f'<node id="n{i}" otu="o{taxon}"/>' for i, taxon in enumerate(leaves))
    pairs = zip("rraabbr", ["a", "b", "n0", "n1", "n2", "n3", "n4"], strict=True)
    links = "".join(f'<edge source="{source}" target="{target}"/>' for source, target in pairs)
    return f'<tree>{nodes}<node id="a"/><node id="r"/><node id="b"/>{links}</tree>'


PHYLOXML = f"<phyloxml>{clades(('Müller', 'B'), 'CD')}{clades(('Müller', 'C'), 'BD')}</phyloxml>"
OTUS = "".join(f'<otu id="o{i}" label="{name}"/>' for i, name in enumerate(["Müller", *"BCDE"]))
NEXML = (
    f'<?xml version="1.0" encoding="ISO-8859-1"?>\n<nex:nexml><otus>{OTUS}</otus>'
    f"<trees>{edges(0, 1, 2, 3, 4)}{edges(0, 2, 1, 3, 4)}</trees></nex:nexml>"
)
SAMPLES = {"newick": NEWICK, "nexus": NEXUS, "tnt": TNT, "phyloxml": PHYLOXML, "nexml": NEXML}


def reading(trees):
    return [plain(tree) for tree in trees]


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_format_encoding_and_line_end_reads_the_same(format, line_end, encoding):
    data = ("\n" * (format != "nexml") + SAMPLES[format]).replace("\n", line_end).encode(encoding)
    for trees in (parse(data), parse(gzip.compress(data), format=format)):
        assert reading(trees) == reading(parse(NEWICK))
        assert bool(trees.warnings) == (encoding == "cp1252" and format != "nexml")


def test_files_joined_from_two_encodings_share_their_taxa():
    first, second = NEWICK.splitlines()
    assert not check(parse(first.encode() + "\ufeff".encode() + second.encode("cp1252")))


def test_a_named_encoding():
    assert parse("(Řeka,B);".encode("cp1250"), encoding="cp1250").taxa == ("Řeka", "B")
    with pytest.raises(InputError, match="column 2: this is not ascii"):
        parse("(é,B);".encode(), encoding="ascii")
    with pytest.raises(UsageError, match="not a known text encoding"):
        parse(b"(A,B);", encoding="rot13")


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
        (gzip.compress(NEWICK.encode())[:-9], "cut short"),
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


def test_the_size_limit_counts_unpacked_bytes(monkeypatch, file):
    monkeypatch.setattr(sys.modules["treeaccord.io.source"], "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        read(file(gzip.compress(NEWICK.encode() * 100)))


def test_a_folder(file, tmp_path):
    file(NEXUS, "b.nex"), file("(X,Y);", "a.nwk"), file("Notes", "README"), file(b"\0\0", ".hidden")
    trees = read(tmp_path)
    assert [len(tree.taxa) for tree in trees] == [2, 5, 5] and "README" in trees.warnings[0]
    file("((X,Y);", "c.nwk")
    with pytest.raises(InputError, match=r"c\.nwk"):
        read(tmp_path)


@needs_shared
def test_published_samples(run):
    for name, expected in json.loads((SHARED / "formats/expected.json").read_text()).items():
        found = json.loads(run("info", SHARED / "formats" / name, "--json").out)
        first = found["per_tree"][0]
        assert (found["trees"], first["splits"]) == (expected["trees"], expected["first_splits"])
        assert sorted(taxon.replace(" ", "_") for taxon in first["taxa"]) == sorted(
            taxon.replace(" ", "_") for taxon in expected["first_taxa"]
        ), name


@needs_shared
def test_a_published_folder_matches_its_newick():
    folder, flat = read(SHARED / "real/primates_vos"), read(SHARED / "real/primates_vos.nwk")
    together = parse([folder, flat]).topologies()
    assert list(map(from_shape, together[: len(folder)])) == list(map(from_shape, together[-200:]))


def test_many_marks_after_a_name():
    assert parse("(A" + " #1" * 5000 + ",B);").taxa == ("A", "B")


def test_a_path_is_not_taken_for_text(file):
    with pytest.raises(UsageError, match="is a path"):
        check(str(file(NEWICK)))
