"""Writes trees as the lines of a NEXUS file."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...trees.taxa import Taxa
from ...trees.tree import Tree
from .annotations import nexus_comment, with_portable_notes

_NUMBER = r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?"


def nexus_lines(
    trees: Iterable[tuple[Tree, Sequence[str] | None]],
    table: Taxa,
    taxa: Iterable[int],
    translate: bool = True,
    on_nodes: Mapping[int, str] | None = None,
) -> Iterator[str]:
    """A file of trees, each with its outgroup, if any. `taxa` are those that they have.

    More programs read awkward names in a translate table than in a tree. But ape takes such a
    table only if the trees have the same taxa, and either all or none have lengths.
    """
    taxa = sorted(set(taxa) - {table.root})
    words = list(map(_word if translate else _leaf, table.names))
    yield from ("#NEXUS", "", "BEGIN TAXA;", f"  DIMENSIONS NTAX={len(taxa)};", "  TAXLABELS")
    yield from (f"    {words[taxon]}" for taxon in taxa)
    yield from ("  ;", "END;", "", "BEGIN TREES;")
    if translate:
        yield "  TRANSLATE"
        for number, taxon in enumerate(taxa, 1):
            yield f"    {number} {words[taxon]}{',' if number < len(taxa) else ''}"
            words[taxon] = str(number)
        yield "  ;"
    leaves = tuple(words)
    for number, (tree, outgroup) in enumerate(trees, 1):
        text = with_portable_notes(tree, nexus_comment).text(outgroup, leaves, _label, on_nodes)
        rooting = "R" if table.rooted or outgroup else "U"
        yield f"  TREE {_word(tree.name or f'tree{number}')} = [&{rooting}] {text}"
    yield "END;"


def _word(text: str) -> str:
    """NEXUS has more punctuation than Newick."""
    return text if re.fullmatch(r"[\w.]+", text) else "'" + text.replace("'", "''") + "'"


def _leaf(name: str) -> str:
    """An underscore stands for a blank, and unlike quotes in a tree it troubles no reader."""
    return name.replace(" ", "_") if re.fullmatch(r"[\w. ]+", name) else _word(name)


def _label(label: str) -> str:
    return label if re.fullmatch(_NUMBER, label) else _word(label)
