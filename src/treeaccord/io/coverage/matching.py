"""Matches the rows of a table or alignment to a tree's taxa, through the edits that those had."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

from ...errors import InputError
from ...trees.collection import TreeCollection
from ...trees.taxa import name_key
from ...wording import excerpt, listed, nearest
from ..names.rewritten import can_be_one, loose_key
from ..species import species_finder
from .matrix import Coverage


def loci_of_taxa(
    trees: TreeCollection, coverage: Coverage, renamed: Callable[[str], str]
) -> dict[str, int]:
    """For each taxon that has any rows, their flags as one number."""
    names, present = _Names(trees, renamed), dict[str, int]()
    seen, strangers = set(), dict[str, None]()
    for row in coverage.rows:
        name = names.of_row(row.name)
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


class _Names:
    def __init__(self, trees: TreeCollection, renamed: Callable[[str], str]) -> None:
        self._trees, self._renamed, self.of_row = trees, renamed, cache(self._of_row)
        edits = trees.edits
        self._gone = {name_key(name) for own in (edits.exclude, *trees.unplaced) for name in own}
        self._species = species_finder(edits.species) if edits.species else lambda _: None
        self._by_loose_key = defaultdict(list)
        for name in (*(trees.tips or trees).taxa, *edits.exclude):
            self._by_loose_key[loose_key(name)].append(name)

    def rewritten(self, name: str) -> str | None:
        found = [
            own for own in self._by_loose_key.get(loose_key(name), ()) if can_be_one(own, name)
        ]
        return found[0] if len(found) == 1 else None

    def _of_row(self, text: str) -> str | None:
        """The taxon's name; empty if it was left out. In FASTA a description may follow a name."""
        names = [self._renamed(own) for own in dict.fromkeys([text, *text.split()[:1]])]
        if self._trees.edits.join_names:
            names += filter(None, [*map(self.rewritten, names)])
        for name in names:
            for own in filter(None, (name, self._species(name))):
                if name_key(own) in self._gone:
                    return ""
                if (taxon := self._trees.table.find(own)) is not None:
                    return self._trees.taxa[taxon]
        return None
