"""Matches the rows of a table or alignment to a tree's taxa, through the edits that those had."""

from collections.abc import Callable
from functools import cache
from itertools import chain

from ...errors import InputError
from ...trees.collection import TreeCollection
from ...trees.taxa import name_key
from ...wording import excerpt, listed, nearest
from ..outside import OutsideNames
from .matrix import Coverage


def loci_of_taxa(
    trees: TreeCollection, coverage: Coverage, renamed: Callable[[str], str]
) -> dict[str, int]:
    """For each taxon that has any rows, their flags as one number."""
    names, present = OutsideNames(trees, chain(*trees.unplaced)), dict[str, int]()

    @cache
    def taxon_of(text: str) -> str | None:
        """In FASTA a description may follow a name."""
        return names.find(*map(renamed, dict.fromkeys([text, *text.split()[:1]])))

    seen, strangers = set(), dict[str, None]()
    for row in coverage.rows:
        name = taxon_of(row.name)
        key = row.source, name_key(row.name)
        if key in seen and trees.edits.species is None:
            raise InputError(f"{excerpt(row.name)} has a second row here", row.source, row.line)
        seen.add(key)
        if name is None and 1 in row.present:
            strangers[row.name] = None
        elif name:
            present[name] = present.get(name, 0) | int.from_bytes(row.present)
    if strangers:
        missing = [name for name in trees.taxa if name not in present]
        cause = f"{listed([*strangers])}: in the table but not in the tree"
        cause += f"; {listed(missing)}: in the tree but not in the table" if missing else ""
        if any(map(names.rewritten, strangers)):
            cause += "; --join-names takes rewritten names as one"
        else:
            cause += nearest(next(iter(strangers)), missing) or "; --exclude leaves taxa out"
        raise InputError(cause, coverage.source)
    if nowhere := [name for name, flags in present.items() if not flags]:
        cause = f"{listed(nowhere)}: in no locus, so free to go anywhere; --exclude leaves taxa out"
        raise InputError(cause, coverage.source)
    return present
