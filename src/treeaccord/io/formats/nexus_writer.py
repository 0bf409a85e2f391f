"""Writes trees as the lines of a NEXUS file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...trees.taxa import Taxa
from ...trees.tree import Tree


def nexus_lines(
    trees: Iterable[tuple[Tree, Sequence[str] | None]], table: Taxa, taxa: Iterable[int]
) -> Iterator[str]:
    """Each tree comes with its outgroup, if any. `taxa` are those of the table that they have.

    Names go in a translate table, which more programs read than quoted names in a tree.
    """
    taxa = sorted(set(taxa) - {table.root})
    names = [_word(table.names[taxon]) for taxon in taxa]
    yield from ("#NEXUS", "", "BEGIN TAXA;", f"  DIMENSIONS NTAX={len(names)};", "  TAXLABELS")
    yield from (f"    {name}" for name in names)
    yield from ("  ;", "END;", "", "BEGIN TREES;", "  TRANSLATE")
    yield from (f"    {at} {name}{',' * (at < len(names))}" for at, name in enumerate(names, 1))
    yield "  ;"

    keys = ["0"] * len(table.names)
    for at, taxon in enumerate(taxa, 1):
        keys[taxon] = str(at)
    numbered = Taxa(tuple(keys), table.rooted)
    for number, (tree, outgroup) in enumerate(trees, 1):
        root = outgroup and [keys[at] for at in map(table.find, outgroup) if at is not None]
        text = replace(tree, table=numbered).newick(outgroup=root)
        rooting = "R" if table.rooted or outgroup else "U"
        yield f"  TREE {_word(tree.name or f'tree{number}')} = [&{rooting}] {text}"
    yield "END;"


def _word(name: str) -> str:
    """NEXUS has more punctuation than Newick."""
    return name if re.fullmatch(r"[\w.]+", name, re.ASCII) else "'" + name.replace("'", "''") + "'"
