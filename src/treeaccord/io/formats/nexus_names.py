"""What a leaf's label stands for in NEXUS, where names ignore case.

It is a key of the translate table, or else a taxon's name, or else a taxon's number.
"""

import re
from collections.abc import Iterable
from typing import cast

from ...trees.taxa import name_key
from ..document import Document, RawTree


class Labels:
    """Names, which any spelling of their case finds. The exact spelling comes first."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.in_order = list(names)
        self._folded = {name_key(name).casefold(): name for name in reversed(self.in_order)}
        self._exact = {name_key(name): name for name in self.in_order}

    def find(self, name: str) -> str | None:
        return self._exact.get(key := name_key(name)) or self._folded.get(key.casefold())


class Translator:
    """For the trees that have one translate table and one list of taxa."""

    def __init__(
        self, document: Document, taxa: Labels, table: dict[str, str], spellings: dict[str, str]
    ) -> None:
        """`spellings` gathers the file's first spelling of each name, by its key in lower case."""
        self._document, self._taxa, self._table = document, taxa, table
        self._keys, self._names = Labels(table), Labels(table.values())
        self._spellings, self._settled = spellings, 0

    def __call__(self, label: str, offset: int) -> str:
        name = self._table.get(label) or self._names.find(label) or self._taxa.find(label)
        if name := name or self._table.get(self._keys.find(label) or ""):
            return self._taxa.find(name) or name
        if not (self._table or self._taxa.in_order) or not re.fullmatch("[0-9]{1,9}", label):
            return label
        if not 1 <= int(label) <= len(self._taxa.in_order):
            cause = f"no taxon has the number {label}; is the translate table whole?"
            raise self._document.error(cause, offset)
        return self._taxa.in_order[int(label) - 1]

    def settle_case(self, tree: RawTree) -> None:
        """Spell its new names as they first were, unless they are declared or it has both."""
        names, start = cast(list[str], tree.names), self._settled
        self._settled = len(names)
        here = {name_key(names[own]) for own in tree.shape.leaves()} if start < len(names) else ()
        for at, name in enumerate(names[start:], start):
            first = self._spellings.setdefault(name_key(name).casefold(), name)
            is_declared = self._taxa.find(name) or self._names.find(name)
            if name_key(first) not in here and not is_declared:
                names[at] = first
