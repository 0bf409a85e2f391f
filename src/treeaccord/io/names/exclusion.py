"""The stage for ``--exclude``: some taxa are removed before anything else is done."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...errors import InputError, TreeAccordError, UsageError
from ...trees.collection import TreeCollection
from ...trees.taxa import Taxa
from ...trees.topology import ints, inverse
from ...wording import excerpt, nearest
from ..document import unquoted
from ..files.load import load
from ..options import Exclude


def named_taxa(exclude: Exclude, table: Taxa, encoding: str | None) -> set[int]:
    """A text is a name, names with commas between them, or ``@`` and a file of names."""
    words = [exclude] if isinstance(exclude, str | os.PathLike) else exclude
    return {taxon for word in words for taxon in _taxa_in(word, table, encoding)}


def _taxa_in(word: str | os.PathLike[str], table: Taxa, encoding: str | None) -> Iterator[int]:
    if isinstance(word, str) and (whole := table.find(word)) is not None:
        yield whole
    elif isinstance(word, str) and not word.startswith("@"):
        yield from (_taxon(name, table) for name in word.split(",") if name.strip())
    else:
        document = load(word[1:] if isinstance(word, str) else word, encoding)
        for number, line in enumerate(document.data.decode().split("\n"), 1):
            if table.find(line) is None and (not line.strip() or line.lstrip().startswith("#")):
                continue
            try:
                yield _taxon(line, table)
            except TreeAccordError as error:
                raise InputError(str(error), document.source, number) from None


def _taxon(name: str, table: Taxa) -> int:
    for spelling in (name, unquoted(name.strip())):
        if (taxon := table.find(spelling)) is not None:
            return taxon
    hint = nearest(name.strip(), table.names)
    raise UsageError(f"cannot exclude {excerpt(name.strip())}: it is in none of the trees{hint}")


def without_taxa(trees: TreeCollection, taxa: Iterable[int]) -> TreeCollection:
    """The other taxa get new numbers. A tree keeps its own, even if nothing is left of it."""
    if not (gone := set(taxa)):
        return trees
    old = trees.table
    if len(gone) == len(old.names):
        raise UsageError("every taxon is excluded")
    staying = ints(taxon for taxon in range(old.size) if taxon not in gone)
    table, numbers = Taxa(old.named(staying), old.rooted), inverse(staying, old.size)
    keep = bytes([number >= 0 for number in numbers])
    smaller = (tree.restricted(keep) for tree in trees)
    return replace(
        trees,
        table=table,
        trees=tuple(replace(t, table=table, topology=t.topology.relabel(numbers)) for t in smaller),
        edits=replace(trees.edits, exclude=(*trees.edits.exclude, *old.named(gone))),
    )
