"""The matrix of a NEXUS DATA or CHARACTERS block."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from ...errors import InputError
from ...limits import checkpoint, without_cycle_collection
from ...trees.taxa import name_key
from ..document import STEPS_PER_CHECKPOINT, without_comments
from .phylip import Lines, batch_size, named, sequential, under_one_name
from .stream import Rows, TextFile

_CHUNK = 1 << 18
_SEVERAL_STATES = re.compile(r"\{[^{}]*\}|\([^()]*\)")
_QUOTED = re.compile(r"\s*'(?:[^']|'')*'|")


class Format(NamedTuple):
    """What the DIMENSIONS and FORMAT commands say of a matrix."""

    sites: int
    datatype: str
    absent: str
    """The symbols for gaps and missing data."""
    is_interleaved: bool


def is_nexus(head: str) -> bool:
    return re.match(r"(?i)#nexus|begin\s", without_comments(head).lstrip()) is not None


def commands_of(file: TextFile) -> str:
    """The file's text without comments, and with only the line ends of the bulk of its matrix."""
    kept, was_needed = [], True
    with file.opened() as text:
        while chunk := text.read(_CHUNK):
            checkpoint()
            is_needed = ";" in chunk or "=" in chunk or chunk.count("[") != chunk.count("]")
            kept.append(chunk if is_needed or was_needed else "\n" * chunk.count("\n"))
            was_needed = ";" in chunk
    return without_comments("".join(kept))


def format_of(commands: str, source: str) -> Format:
    """The format of the one matrix among these commands."""
    matrices = re.findall(r"(?i);\s*+matrix\b", commands)
    sites = re.search(r"(?i)\bnchar\s*=\s*([0-9]{1,12})", commands)
    if len(matrices) != 1 or not sites:
        raise InputError(f"expected one MATRIX with its NCHAR, but found {len(matrices)}", source)
    words = own[1] if (own := re.search(r"(?i);\s*+format\b([^;]*)", commands)) else ""
    if unusual := re.search(r"(?i)\b(transpose|nolabels)\b(?!\s*=\s*no)", words):
        cause = f"a matrix with {unusual[1].upper()} is not read; save it as FASTA"
        raise InputError(cause, source)
    datatype = re.search(r"(?i)\bdatatype\s*=\s*(\w+)", words)
    return Format(
        int(sites[1]),
        datatype[1].lower() if datatype else "",
        "".join(re.findall(r"""(?i)\b(?:gap|missing)\s*=\s*['"]?([!-~])""", words)),
        re.search(r"(?i)\binterleaved?\b(?!\s*=\s*no)", words) is not None,
    )


def read_matrix(source: str, text: Iterable[str], format: Format, rows: Rows) -> None:
    lines = _matrix_lines(source, text)
    if format.is_interleaved:
        with without_cycle_collection():
            _interleaved(lines, rows)
    else:
        sequential(source, lines, format.sites, rows)


def _interleaved(lines: Lines, rows: Rows) -> None:
    """Read an interleaved matrix. Each line has a name, and a block's rows have any order."""
    by_key, size = dict[str, int](), 1

    def row_of(number: int, line: str) -> int:
        name = named(line)[0]
        if (key := name_key(name).casefold()) not in by_key:
            by_key[key] = rows.begin(name, number)
        return by_key[key]

    while batch := list(islice(lines, size)):
        taxa, texts = len(by_key), [line for _, line in batch]
        merged = [under_one_name(texts[at::taxa]) for at in range(min(taxa, len(batch)))]
        order = [row_of(*own) for own in batch[: len(merged)]]
        if merged and all(merged) and len(set(order)) == len(order):
            for row, sites in zip(order, merged, strict=True):
                rows.add(row, sites or "")
        else:
            for number, line in batch:
                rows.add(row_of(number, line), named(line)[1])
        if taxa == len(by_key):
            size = batch_size(taxa, len(texts[0]))


def _matrix_lines(source: str, text: Iterable[str]) -> Lines:
    """The lines of the matrix, without comments, and with one character for each site."""
    lines, before = _uncommented(text), ""
    for number, line in lines:
        if found := re.search(r"(?i)(?:^|;)\s*+matrix\b", before + line):
            first = number, (before + line)[found.end() :]
            break
        before = "" if line.rstrip().endswith(";") or not (line.strip() or before) else "."
    else:
        return
    for number, line in chain([first], lines):
        semicolon = ""
        if ";" in line or "(" in line or "{" in line:
            start = _name_end(line)
            sites, semicolon, _ = line[start:].partition(";")
            line = line[:start] + _SEVERAL_STATES.sub("*", sites)
        if line and not line.isspace():
            yield number, line
        if semicolon:
            return
    raise InputError("the file ends inside the matrix; is it cut short?", source, number)


def _uncommented(text: Iterable[str]) -> Lines:
    depth = 0
    for number, line in enumerate(text, 1):
        if number % STEPS_PER_CHECKPOINT == 0:
            checkpoint()
        if depth or "[" in line:
            name = "" if depth else line[: _name_end(line)]
            line = "[" * depth + line[len(name) :]
            depth, line = max(0, line.count("[") - line.count("]")), name + without_comments(line)
        yield number, line


def _name_end(line: str) -> int:
    """The end of a line's quoted name, in which brackets and semicolons mean nothing; or 0."""
    return found.end() if (found := _QUOTED.match(line)) else 0


class _Names(list[str]):
    """Takes the rows of a matrix, and keeps only their names."""

    def begin(self, name: str, line: int) -> int:
        self.append(name)
        return len(self) - 1

    def add(self, row: int, sites: str) -> None:
        pass


def row_names(block: bytes) -> list[str]:
    """The names in a block, given up to the end of its matrix; none if that cannot be read."""
    text, names = block.decode(), _Names()
    with suppress(InputError):
        read_matrix("", text.split("\n"), format_of(without_comments(text), ""), names)
        return names
    return []
