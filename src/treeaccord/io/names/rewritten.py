"""Names that another program has rewritten, which ``--join-names`` takes as one.

IQ-TREE and others turn punctuation into underscores, MAFFT puts ``_R_`` before a sequence that it
reversed, and the Open Tree of Life adds ``_ott`` and a taxon's number, and before that ``_node``
and a number that differs in each tree.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from ...trees.collection import TreeCollection
from ...wording import counted, excerpt, listed
from .relabel import holders, with_names

_REVERSED, _GAP = r"(?m)^(?:[_ ]R[_ ])+", r"[^A-Za-z0-9\n]+"
_OTT, _NODE = r"(?m)[_ ](?:node[0-9]+[_ ])?ott[0-9]+$", r"[_ ]node[0-9]+(?=[_ ]ott[0-9]+$)"
_MOST_SPELLINGS, _LISTED, _LISTED_OF_MANY = 12, 10, 3


def loose_key(text: str) -> str:
    """What a name and its rewritings share. It takes one name, or one on each line."""
    return re.sub(_GAP, "_", _undecorated(text))


def _undecorated(text: str) -> str:
    return re.sub(_OTT, "", re.sub(_REVERSED, "", text))


def ott_number(name: str) -> str | None:
    """The Open Tree's number for a taxon, if the name ends in one."""
    before, ott, number = name.rpartition("ott")
    return number if ott and number.isdigit() and before[-1:] in "_ " else None


def _by_ott_number(trees: TreeCollection) -> tuple[list[list[int]], list[int]]:
    """The taxa with each number; and those that stay apart, as a tree has another with theirs."""
    groups = defaultdict(list)
    for taxon, name in enumerate(trees.taxa):
        if "ott" in name and (number := ott_number(name)):
            groups[number].append(taxon)
    where = holders(trees, (taxon for group in groups.values() for taxon in group))
    apart: set[int] = set()
    for group in groups.values():
        counts = Counter(tree for taxon in group for tree in where[taxon])
        apart.update(taxon for taxon in group if any(counts[tree] > 1 for tree in where[taxon]))
    free = ([taxon for taxon in group if taxon not in apart] for group in groups.values())
    return list(filter(None, free)), sorted(apart)


def _joined_by_number(trees: TreeCollection) -> tuple[TreeCollection, list[int]]:
    """The trees with one name for each number, less any ``_node``; and as for `_by_ott_number`."""
    groups, apart = _by_ott_number(trees)
    names, aliases = list(trees.taxa), []
    for group in groups:
        first = next((names[own] for own in group if not names[own].startswith("ott")), None)
        first = first or names[group[0]]
        short = re.sub(_NODE, "", first)
        name = short if trees.table.find(short) in (None, *group) else first
        for taxon in group:
            if names[taxon] != name:
                aliases.append((names[taxon], name))
                names[taxon] = name
    return with_names(trees, names, aliases) if aliases else trees, apart


def can_be_one(one: str, other: str) -> bool:
    """Can two names with one key be one? Different punctuation or numbers tell them apart."""
    if len({ott_number(one), ott_number(other)} - {None}) > 1:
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
    given, (trees, apart) = trees, _joined_by_number(trees)
    names, aliases, unclear = list(trees.taxa), [], []
    for (first, *others), is_clear in _spellings(trees):
        if not is_clear:
            unclear.append(listed([excerpt(names[taxon]) for taxon in (first, *others)]))
            continue
        for taxon in others:
            aliases.append((names[taxon], names[first]))
            names[taxon] = names[first]
    warnings = []
    trees = with_names(trees, names, aliases) if aliases else trees
    if pairs := trees.table.aliases[len(given.table.aliases) :]:
        most = _LISTED if len(pairs) <= _LISTED else _LISTED_OF_MANY
        which = listed([f"{excerpt(old)} to {excerpt(new)}" for old, new in pairs], most)
        warnings.append(f"joined {which}{'; info lists them all' if len(pairs) > most else ''}")
    if apart:
        which = listed([excerpt(given.taxa[taxon]) for taxon in apart], _LISTED_OF_MANY)
        warnings.append(f"not joined, as one tree has several tips with their ott number: {which}")
    if unclear:
        warnings.append(f"not joined, as it is unclear which are one: {first_few(unclear)}")
    edits = replace(trees.edits, join_names=True)
    return replace(trees, warnings=(*trees.warnings, *warnings), edits=edits)


def rewriting_warnings(trees: TreeCollection) -> Iterator[str]:
    """Warn of the names that ``--join-names`` would take as one."""
    numbered = [group for group in _by_ott_number(trees)[0] if len(group) > 1]
    seen = {taxon for group in numbered for taxon in group}
    others = [group for group, _ in _spellings(trees) if not seen.issuperset(group)]
    groups = ([trees.taxa[taxon] for taxon in group] for group in numbered + others)
    # Names that differ only in their blanks have a warning of their own.
    found = [own for own in groups if len({re.sub("[_ ]+", " ", name) for name in own}) > 1]
    if found:
        which = first_few([listed([*map(excerpt, own)], 3) for own in found])
        yield f"names that a program may have rewritten are kept apart: {which} (see --join-names)"


def first_few(items: list[str], noun: str = "case", most: int = 3) -> str:
    more = f"; and {counted(len(items) - most, f'more {noun}')}" if len(items) > most else ""
    return "; ".join(items[:most]) + more
