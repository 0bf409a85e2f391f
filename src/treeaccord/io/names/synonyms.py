"""The table of ``--rename``: two columns, a synonym and the name to use."""

import csv
from collections.abc import Mapping

from ...errors import UsageError
from ...trees.taxa import name_key
from ...wording import excerpt
from ..document import Document, unquoted

_DELIMITERS = "\t,;"


def read_synonyms(document: Document) -> dict[str, str]:
    """A header row does no harm: it renames a taxon that is not there."""
    lines = document.data.decode().split("\n")
    # The delimiter is the one that most lines have.
    delimiter = max(_DELIMITERS, key=lambda mark: sum(mark in line for line in lines))
    synonyms: dict[str, str] = {}
    seen: dict[str, str] = {}
    offset = columns = 0
    for line in lines:
        at, offset = offset, offset + len(line.encode()) + 1
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise document.error(f"this row cannot be read: {error}", at) from None
        cells = [unquoted(cell.strip()) for cell in cells if cell.strip()]
        if not cells or cells[0].startswith(("#", "sep=")):
            continue
        if len(cells) == 1 and not synonyms:
            document.warn(f"skipped the line {excerpt(line)}", at)
            continue
        if not synonyms and (columns := len(cells)) > 2:
            document.warn("only the first two columns are used", at)
        if not 2 <= len(cells) <= columns:
            cause = f"expected two columns, a synonym and the name to use, but found {len(cells)}"
            raise document.error(cause, at)
        old, new = cells[:2]
        if name_key(seen.setdefault(name_key(old), new)) != name_key(new):
            raise document.error(f"{excerpt(old)} is given two different names", at)
        synonyms[old] = new
    if not synonyms:
        raise document.error("expected rows of two columns, separated by tabs or commas")
    return synonyms


def resolved(synonyms: Mapping[str, str]) -> dict[str, str]:
    """By the synonyms' keys, with chains followed to their ends."""
    table = {name_key(old): new for old, new in synonyms.items()}
    for start in table:
        chain = {start: None}
        name = table[start]
        while (key := name_key(name)) in table and name_key(table[key]) != key:
            if key in chain:
                raise UsageError(f"the synonyms of {excerpt(name)} go round in a circle")
            chain[key], name = None, table[key]
        table.update(dict.fromkeys(chain, name))
    return table
