"""The fuzz target: any bytes are read, or refused with one of our errors. See fuzz/run."""

import sys

import atheris

with atheris.instrument_imports(include=["treeaccord"]):
    import treeaccord
    from treeaccord.io.files.load import from_bytes
    from treeaccord.io.formats import nexml, nexus, phyloxml, tnt  # noqa: F401
    from treeaccord.io.names import blanks, synonyms  # noqa: F401
    from treeaccord.trees import weak  # noqa: F401

OPTIONS = (
    {},
    {"rooted": True},
    {"min_support": 1},
    {"min_length": 0},
    *({"format": name} for name in ("newick", "nexus", "nexml", "phyloxml", "tnt")),
)


def read_anything(data):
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
