"""The table of ``--rename``: two columns, a synonym and the name to use."""

from collections.abc import Mapping

from ...errors import UsageError
from ...trees.taxa import name_key
from ...wording import excerpt
from ..document import NOT_A_ROW, Document, unquoted

_DELIMITERS = "\t,;"


def read_synonyms(document: Document) -> dict[str, str]:
    """The name to use for each synonym. A header does no harm: it renames no taxon."""
    lines = list(document.lines())
    # The delimiter is the one that most lines have.
    delimiter = max(_DELIMITERS, key=lambda mark: sum(mark in line for _, line in lines))
    synonyms: dict[str, str] = {}
    seen: dict[str, str] = {}
    columns = 0
    for offset, line in lines:
        cells = document.cells(line, offset, delimiter)
        cells = [unquoted(cell.strip()) for cell in cells if cell.strip()]
        if not cells or cells[0].startswith(NOT_A_ROW):
            continue
        if len(cells) == 1 and not synonyms:
            document.warn(f"skipped the line {excerpt(line)}", offset)
            continue
        if not synonyms and (columns := len(cells)) > 2:
            document.warn("only the first two columns are used", offset)
        if not 2 <= len(cells) <= columns:
            cause = f"expected two columns, a synonym and the name to use, but found {len(cells)}"
            raise document.error(cause, offset)
        old, new = cells[:2]
        if name_key(seen.setdefault(name_key(old), new)) != name_key(new):
            raise document.error(f"{excerpt(old)} is given two different names", offset)
        synonyms[old] = new
    if not synonyms:
        raise document.error("expected rows of two columns, separated by tabs or commas")
    return synonyms


def resolved(synonyms: Mapping[str, str]) -> dict[str, str]:
    """The name to use for each synonym's key, with chains followed to their ends."""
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
