import gzip
import sys

import pytest

from tests.io.samples import NEWICK, SAMPLES, reading
from treeaccord import InputError, UsageError, check, parse, read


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


def test_the_size_limit_counts_unpacked_bytes(monkeypatch, file):
    monkeypatch.setattr(sys.modules["treeaccord.io.files.load"], "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        read(file(gzip.compress(NEWICK.encode() * 100)))
