"""Warnings about names that may not mean what the user thinks.

One taxon read as two hides a conflict, so anything that hints at it is worth a line.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from ...trees.collection import TreeCollection
from ...trees.topology import occurrences
from ...wording import excerpt, listed
from .rewritten import first_few, rewriting_warnings

_QUARTET = 4
"""The fewest taxa, counting a root, on which trees can conflict."""
_QUOTES = "'\"`\u2018\u2019\u201c\u201d\xb4"


def name_warnings(trees: TreeCollection, inner_labels: Iterable[str]) -> Iterator[str]:
    """All the warnings about the names of a finished collection."""
    yield from _lookalikes(trees.taxa)
    if not trees.edits.join_names:
        yield from rewriting_warnings(trees)
    yield from _unconnected_trees(trees)
    settled = {name for name, _ in trees.edits.replaced or ()}
    tips = (trees.tips or trees).table
    nested = sorted(
        label
        for label in set(inner_labels) - settled
        if not re.fullmatch(r"[-+\d./eE]*", label) and (label in trees.table or label in tips)
    )
    if nested:
        hint = " (--taxonomy can)" if trees.taxonomy is None else ""
        yield (
            f"{listed(nested, 5)}: both a leaf and an inner label; "
            f"inner labels are not taxa, so nothing ties the leaf to that clade{hint}"
        )


def _lookalikes(names: tuple[str, ...]) -> Iterator[str]:
    """Warn of names that differ only in case, accents, quotes or blanks."""
    # All the names as one text, since there may be a million.
    text = "\0".join(names)
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    plain = text.casefold().replace("_", " ")
    for quote in _QUOTES:
        plain = plain.replace(quote, "")
    while "  " in plain:
        plain = plain.replace("  ", " ")
    plain = plain.replace(" \0", "\0").replace("\0 ", "\0").strip()
    if plain == "\0".join(names) or len(set(keys := plain.split("\0"))) == len(names):
        return
    first: dict[str, str] = {}
    pairs = [
        f"{excerpt(first[key])} and {excerpt(name)}"
        for key, name in zip(keys, names, strict=False)
        if first.setdefault(key, name) != name
    ]
    yield (
        "names that differ only in case, accents, quotes or blanks are kept apart: "
        f"{first_few(pairs, 'pair')} (--rename can join them)"
    )


def _unconnected_trees(trees: TreeCollection) -> Iterator[str]:
    """Warn of trees that share too few taxa with the rest to be part of any conflict."""
    if len(trees) < 2:
        return
    counts = occurrences(trees.topologies())
    singles = counts.count(1)
    loose = []
    for index, tree in enumerate(trees):
        taxa = tree.topology.leaves()
        if len(taxa) - singles < _QUARTET and sum(counts[taxon] > 1 for taxon in taxa) < _QUARTET:
            loose.append(index)
    if loose:
        who = f"trees {listed([index + 1 for index in loose])} share"
        if len(loose) == 1:
            who = f"{trees.describe(loose[0])} shares"
        needed = _QUARTET - 1 if trees.table.rooted else _QUARTET
        yield (
            f"{who} fewer than {needed} taxa with the rest, too few to conflict; "
            "are the names spelt the same?"
        )
