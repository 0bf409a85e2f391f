"""Names that another program has rewritten, which ``--join-names`` takes as one.

IQ-TREE and others turn punctuation into underscores, MAFFT puts ``_R_`` before a sequence that it
reversed, and the Open Tree of Life adds ``_ott`` and a number.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from ...trees.collection import TreeCollection
from ...wording import counted, excerpt, listed
from .relabel import holders, with_names

_REVERSED, _OTT, _GAP = r"(?m)^(?:[_ ]R[_ ])+", r"(?m)[_ ]ott[0-9]+$", r"[^A-Za-z0-9\n]+"
_MOST_SPELLINGS, _LISTED = 12, 10


def loose_key(text: str) -> str:
    """What a name and its rewritings share. It takes one name, or one on each line."""
    return re.sub(_GAP, "_", _undecorated(text))


def _undecorated(text: str) -> str:
    return re.sub(_OTT, "", re.sub(_REVERSED, "", text))


def can_be_one(one: str, other: str) -> bool:
    """Can two names with one key be one? Different punctuation or numbers tell them apart."""
    if len({found[0][1:] for name in (one, other) if (found := re.search(_OTT, name))}) > 1:
        return False
    ours, theirs = (re.findall(_GAP, _undecorated(name)) for name in (one, other))
    gaps = ([gap.strip("_ ") for gap in pair] for pair in zip(ours, theirs, strict=True))
    return all(a in b or b in a for a, b in gaps)


def _groups(names: Sequence[str]) -> list[list[int]]:
    """The groups of taxa whose names have one :func:`loose_key`."""
    # All the names as one text, since there may be a million.
    text = "\n".join(names)
    is_plain = text.isascii() and text.replace("\n", "").replace("_", "").isalnum()
    if is_plain and "_R_" not in text and "_ott" not in text:
        return []
    groups = defaultdict(list)
    if len(set(keys := loose_key(text).split("\n"))) < len(names):
        for taxon, key in enumerate(keys):
            groups[key].append(taxon)
    named = (group for key, group in groups.items() if key.strip("_"))
    return [group for group in named if 1 < len(group) <= _MOST_SPELLINGS]


def _spellings(trees: TreeCollection) -> Iterator[tuple[list[int], bool]]:
    """Taxa that may be one, the likeliest original first; and whether nothing speaks against it."""
    names, groups = trees.taxa, _groups(trees.taxa)
    where = holders(trees, (taxon for group in groups for taxon in group))
    for group in groups:
        fitting = [
            (a, b)
            for a, b in combinations(group, 2)
            if where[a].isdisjoint(where[b]) and can_be_one(names[a], names[b])
        ]
        if fitting:
            group.sort(
                key=lambda own: (_undecorated(names[own]) != names[own], names[own].count("_"))
            )
            yield group, 2 * len(fitting) == len(group) * (len(group) - 1)


def joined(trees: TreeCollection) -> TreeCollection:
    """The trees with each rewritten name joined to its original, where that is clear."""
    names, aliases, unclear = list(trees.taxa), [], []
    for (first, *others), is_clear in _spellings(trees):
        if not is_clear:
            unclear.append(listed([excerpt(names[taxon]) for taxon in (first, *others)]))
            continue
        for taxon in others:
            aliases.append((names[taxon], names[first]))
            names[taxon] = names[first]
    warnings = []
    if aliases:
        trees = with_names(trees, names, aliases)
        which = listed([f"{excerpt(old)} to {excerpt(new)}" for old, new in aliases], _LISTED)
        rest = "; info lists them all" if len(aliases) > _LISTED else ""
        warnings.append(f"joined {which}{rest}")
    if unclear:
        warnings.append(f"not joined, as it is unclear which are one: {first_few(unclear)}")
    edits = replace(trees.edits, join_names=True)
    return replace(trees, warnings=(*trees.warnings, *warnings), edits=edits)


def rewriting_warnings(trees: TreeCollection) -> Iterator[str]:
    groups = ([trees.taxa[taxon] for taxon in group] for group, _ in _spellings(trees))
    # Names that differ only in their blanks have a warning of their own.
    found = [own for own in groups if len({re.sub("[_ ]+", " ", name) for name in own}) > 1]
    if found:
        which = first_few([listed([*map(excerpt, own)]) for own in found])
        yield f"names that a program may have rewritten are kept apart: {which} (see --join-names)"


def first_few(items: list[str], noun: str = "case", most: int = 3) -> str:
    more = f"; and {counted(len(items) - most, f'more {noun}')}" if len(items) > most else ""
    return "; ".join(items[:most]) + more
