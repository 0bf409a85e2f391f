"""The fuzz target: any bytes are read, or refused with one of our errors. See fuzz/run."""

import os
import sys
import tempfile
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["treeaccord"]):
    import treeaccord
    from treeaccord.io import coverage, edit  # noqa: F401
    from treeaccord.io.files.load import from_bytes
    from treeaccord.io.formats import mistaken, nexml, nexus, phyloxml, tnt  # noqa: F401
    from treeaccord.io.names import blanks, synonyms  # noqa: F401
    from treeaccord.io.tree_weights import tree_weights_of
    from treeaccord.trees import weak  # noqa: F401

OPTIONS = (
    {},
    {"rooted": True},
    {"min_support": 1},
    {"min_length": 0},
    {"join_names": True},
    {"species_pattern": "(.)"},
    *({"format": name} for name in ("newick", "nexus", "nexml", "phyloxml", "tnt")),
)


TREE = "((Carex,Poa),(Musa,Typha),ann1);"
FOLDER = tempfile.TemporaryDirectory()


def saved(name, data):
    with open(path := os.path.join(FOLDER.name, name), "wb") as file:
        file.write(data)
    return path


def as_other_files(data):
    """Read the bytes as each kind of file that is not trees."""
    path = saved("data", data)
    alignment = saved("fasta", b">Carex\nACGTACGTACGT\n>Poa\nAC--NNNN??GT")
    for options in (
        {"coverage": path},
        {"coverage": path, "partitions": saved("parts", b"a = 1-.")},
        {"coverage": alignment, "partitions": path},
        {"species_map": path},
        {"exclude": f"@{path}"},
    ):
        with suppress(treeaccord.InputError, treeaccord.UsageError):
            treeaccord.parse(TREE, **options)
    with suppress(treeaccord.InputError, treeaccord.UsageError):
        tree_weights_of(path, treeaccord.parse(TREE))


def read_anything(data):
    """Read the bytes, with options that their length picks, and read back the first trees."""
    if b"((" not in data:
        as_other_files(data)
    try:
        if len(data) % 16 == 15:
            synonyms.resolved(synonyms.read_synonyms(from_bytes(data, "table")))
        trees = treeaccord.parse(data, **OPTIONS[len(data) % len(OPTIONS)])
    except (treeaccord.InputError, treeaccord.UsageError):
        return
    for tree in trees[:3]:
        (again,) = treeaccord.parse(tree.newick(), rooted=trees.table.rooted)
        assert (len(again.taxa), again.topology.size) == (len(tree.taxa), tree.topology.size)


if __name__ == "__main__":
    atheris.Setup(sys.argv, read_anything)
    atheris.Fuzz()
