"""Relaxed PHYLIP, sequential or interleaved: a name ends at the first blank."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, filterfalse, islice

from ...errors import InputError
from ...limits import checkpoint, paced
from ...wording import counted, excerpt
from ..document import unquoted
from .stream import Rows, TextFile, site_count

_HEADER = re.compile(r"([0-9]{1,9})[ \t]+([0-9]{1,12})(?:[ \t]+[A-Za-z]+)*[ \t]*\n")
_NAME = re.compile(r"""\s*('(?:[^']|'')*'|"[^"]*"|\S+)""")
_LINES_COMPARED = 20
_BATCH = 1 << 24

Lines = Iterator[tuple[int, str]]


def is_phylip(head: str) -> bool:
    """Is it PHYLIP? Gentrius's table starts alike, but then has digits with blanks between."""
    if not (header := _HEADER.match(head)):
        return False
    cells = head[header.end() :].lstrip().partition("\n")[0].split()
    loci = int(header[2])
    name_first = len(cells) > 1 and cells[-1].isdigit() and len(cells[-1]) == 1
    name_last = len(cells) > loci and all(own.isdigit() and len(own) == 1 for own in cells[:loci])
    return not name_first and not name_last


def named(line: str) -> tuple[str, str]:
    """A row's name, and the rest of its line."""
    found = _NAME.match(line)
    return (unquoted(found[1]), line[found.end() :]) if found else ("", "")


def read_phylip(file: TextFile, rows: Rows) -> int:
    """Hand over the rows, and give the number of sites that the first line promises."""
    with file.opened() as text:
        lines = (own for own in enumerate(text, 1) if not own[1].isspace())
        taxa, sites = map(int, next(lines)[1].split()[:2])
        first = list(islice(lines, min(taxa, _LINES_COMPARED)))
        lengths = {site_count(named(line)[1]) for _, line in first}
        if len(lengths) == 1 and 0 < min(lengths) < sites:
            found = _interleaved(chain(first, islice(lines, taxa - len(first))), text, rows)
        else:
            found = sequential(file.source, paced(chain(first, lines)), sites, rows)
    if found != taxa:
        cause = f"the first line promises {counted(taxa, 'taxon')}, but there are {found:,}"
        raise file.error(cause, 1)
    return sites


def sequential(source: str, lines: Lines, sites: int, rows: Rows) -> int:
    """Read rows that each go on until they have all their sites, and give their number."""
    name, row, start, missing = "", -1, 0, 0
    for number, line in lines:
        if not missing:
            name, line = named(line)
            row, start, missing = rows.begin(name, number), number, sites
        missing -= site_count(line)
        if missing < 0:
            cause = f"{excerpt(name)} does not have {counted(sites, 'site')}; has its name a blank?"
            raise InputError(cause, source, start)
        rows.add(row, line)
    return row + 1


def _interleaved(first_block: Lines, later: Iterable[str], rows: Rows) -> int:
    """Read blocks of rows, and give the number of rows. Later blocks may repeat the names."""
    names, longest = [], 1
    for number, line in first_block:
        name, sites = named(line)
        rows.add(rows.begin(name, number), sites)
        names.append(name)
        longest = max(longest, len(line))
    lines, taxa = filterfalse(str.isspace, later), len(names)
    while batch := list(islice(lines, batch_size(taxa, longest))):
        checkpoint()
        is_named = named(batch[0])[0] == names[0]
        for row in range(min(taxa, len(batch))):
            parts = batch[row::taxa]
            if not is_named:
                rows.add(row, "".join(parts))
            else:
                rows.add(row, under_one_name(parts) or "".join(named(line)[1] for line in parts))
    return taxa


def batch_size(taxa: int, line_length: int) -> int:
    """How many lines to take at once: many whole blocks, as there can be millions of lines."""
    return taxa * (1 + _BATCH // (taxa * line_length))


def under_one_name(lines: list[str]) -> str | None:
    """The sites of these lines, if all start with the same name and blank."""
    sites = named(lines[0])[1]
    start, text = "\n" + lines[0].removesuffix(sites[1:]), "\n" + "\n".join(lines)
    return text.replace(start, "") if sites and text.count(start) == len(lines) else None
