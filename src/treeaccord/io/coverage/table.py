"""A presence/absence table: a row for each taxon and a column for each locus.

Gentrius has a line with the two sizes and then the name first in each row; terraphast has the name
last. CSV and TSV may have a header that names the loci. HybPiper's table has lengths for cells.
"""

import csv
import re
from typing import NamedTuple

from ...wording import counted, excerpt
from ..document import Document, unquoted
from .matrix import Coverage, Row

_SHORTEST_GENE = 20
_CELLS = {"0": False, "0.0": False, "false": False, "1": True, "1.0": True, "true": True}


class _Row(NamedTuple):
    offset: int
    cells: list[str]


def read_table(table: Document) -> Coverage:
    rows, by_blanks = _rows(table)
    header, rows = _from_lengths(rows)
    sizes = None
    if (
        rows
        and len(rows[0].cells) == 2
        and all(re.fullmatch("[0-9]{1,9}", c) for c in rows[0].cells)
    ):
        sizes = [int(cell) for cell in rows.pop(0).cells]
    if not rows:
        raise table.error("there is no row in this coverage table")
    name_last = all(_is_cell(row.cells[0]) for row in rows[1:] or rows) and not all(
        _is_cell(row.cells[-1]) for row in rows
    )
    if name_last:
        rows = [_Row(offset, cells[::-1]) for offset, cells in rows]
    count = sizes[1] if sizes else len(rows[-1].cells) - 1
    header = header[-count:]
    while len(rows) > 1 and not sizes and _is_header(rows[0], count):
        header = rows.pop(0).cells[-count:]
    step = -1 if name_last else 1
    loci = header[::step] if len(header) == count else [f"locus {at + 1}" for at in range(count)]
    if sizes and sizes[0] != len(rows):
        cause = f"the first line promises {counted(sizes[0], 'taxon')}, but there are {len(rows):,}"
        raise table.error(cause + "; is the file cut short?", 0)

    found, line, counted_to = [], 1, 0
    for offset, cells in rows:
        line, counted_to = line + table.data.count(b"\n", counted_to, offset), offset
        name, values = cells[: len(cells) - count], cells[len(cells) - count :]
        if (
            count < 1
            or len(cells) <= count
            or (len(name) > 1 and (not by_blanks or _is_cell(name[-1])))
        ):
            cause = f"expected a name and {counted(count, 'value')}, but found {len(cells)} cells"
            raise table.error(cause, offset)
        if wrong := [value for value in values if not _is_cell(value)]:
            raise table.error(f"expected 0 or 1, not {excerpt(wrong[0])}", offset)
        present = bytes([_CELLS[value.lower()] for value in values[::step]])
        found.append(Row(unquoted(" ".join(name[::step])), present, table.source, line))
    return Coverage(table.source, loci, found, table.warnings)


def _from_lengths(rows: list[_Row]) -> tuple[list[str], list[_Row]]:
    """If the table is HybPiper's: its header, and its rows in 0 and 1. Else no header, and all.

    It is known by its row of mean lengths or, without that, by its header and its long sequences.
    """
    firsts = [row.cells[0].lower() for row in rows[:5]]
    if "meanlength" in firsts:
        at = firsts.index("meanlength")
        header, body = rows[at - 1].cells if at else [], rows[at + 1 :]
    elif "species" in firsts:
        at = firsts.index("species")
        header, body = rows[at].cells, rows[at + 1 :]
        if not any(_length(own) > _SHORTEST_GENE for row in body for own in row.cells[1:]):
            return [], rows
    else:
        return [], rows

    def flag(cell: str) -> str:
        return cell if (length := _length(cell)) < 0 else str(int(length > 0))

    return header, [_Row(offset, [name, *map(flag, cells)]) for offset, (name, *cells) in body]


def _length(text: str) -> float:
    """Negative if it is none."""
    return float(text.replace(",", ".")) if re.fullmatch("[0-9]{1,12}(?:[.,][0-9]*)?", text) else -1


def _is_cell(text: str) -> bool:
    return text.lower() in _CELLS


def _is_header(row: _Row, count: int) -> bool:
    """A title or a header has fewer cells than a row, or mostly ones that are not 0 or 1."""
    values = row.cells[1:]
    return (
        len(values) < count - 1
        or not any(map(_is_cell, values))
        or row.cells[0] == ""
        or (values == [str(number) for number in range(1, count + 1)] and count > 1)
    )


def _rows(table: Document) -> tuple[list[_Row], bool]:
    """The rows that are not blank, and whether blanks separate their cells."""
    lines = table.data.decode().split("\n")
    filled = [line for line in lines if line.strip()]
    delimiter = next(
        (d for d in "\t;," if 2 * sum(d in line for line in filled) > len(filled)), None
    )
    if (
        delimiter == "\t"
        and filled[-1].count("\t") == 1
        and re.search(r"\b[01] [01]\b", filled[-1])
    ):
        delimiter = None
    rows, offset = [], 0
    for line in lines:
        try:
            cells = line.split()
            if delimiter is not None and delimiter in line:
                cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter))]
        except csv.Error as error:
            raise table.error(f"this row cannot be read: {error}", offset) from None
        while cells and not cells[-1]:
            cells.pop()
        if cells and not cells[0].startswith(("#", "sep=")):
            rows.append(_Row(offset, cells))
        offset += len(line.encode()) + 1
    return rows, delimiter is None
