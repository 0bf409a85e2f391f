"""Finds the taxa that names from another file stand for, through the edits that the trees had."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from ..trees.collection import TreeCollection
from ..trees.taxa import name_key
from .names.rewritten import can_be_one, loose_key
from .species import species_finder


class OutsideNames:
    """Looks up names in the trees, though those may have been joined, excluded or grouped."""

    def __init__(self, trees: TreeCollection, also_gone: Iterable[str] = ()) -> None:
        self._trees, edits = trees, trees.edits
        self._gone = {name_key(name) for name in (*edits.exclude, *also_gone)}
        self._species = species_finder(edits.species) if edits.species else lambda _: None

    @cached_property
    def _by_loose_key(self) -> dict[str, list[str]]:
        trees, names = self._trees, defaultdict(list)
        for name in dict.fromkeys((*(trees.tips or trees).taxa, *trees.taxa, *trees.edits.exclude)):
            names[loose_key(name)].append(name)
        return names

    def rewritten(self, name: str) -> str | None:
        """The one name in the trees that differs from this only as programs rewrite names."""
        alike = self._by_loose_key.get(loose_key(name), ())
        found = [own for own in alike if can_be_one(own, name)]
        return found[0] if len(found) == 1 else None

    def find(self, *names: str) -> str | None:
        """The taxon for the first of these that has one. It is empty if that was left out."""
        if self._trees.edits.join_names:
            names += tuple(filter(None, map(self.rewritten, names)))
        for name in names:
            for spelling in filter(None, (name, self._species(name))):
                if name_key(spelling) in self._gone:
                    return ""
                if (taxon := self._trees.table.find(spelling)) is not None:
                    return self._trees.taxa[taxon]
        return None
