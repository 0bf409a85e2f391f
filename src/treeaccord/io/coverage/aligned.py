"""Coverage from alignments: one with its partitions, or a folder with one for each locus."""

import os
import re

from ...errors import InputError, UsageError
from ...wording import counted, excerpt, listed
from ..alignments import fasta, nexus, phylip
from ..alignments.stream import TextFile, decoded
from ..document import without_comments
from ..files.find import folder_entries
from ..files.load import load
from ..options import Path
from .matrix import Coverage, Row
from .partitions import END, Locus, is_protein, nexus_loci, raxml_loci
from .presence import Presence

_COPIES = re.compile(r".*\.(?:uniqueseq\.phy|reduced(?:\.phy)?|varsites\.phy)")
"""What IQ-TREE and RAxML write beside an alignment."""


def is_alignment(file: TextFile) -> bool:
    return fasta.is_fasta(file.head) or nexus.is_nexus(file.head) or phylip.is_phylip(file.head)


def _presence(file: TextFile, loci: list[Locus], commands: str) -> tuple[Presence, int | None]:
    """Read an alignment: which rows have which loci, and how many sites the file promises."""
    if not commands:
        presence = Presence(loci)
        read = fasta.read_fasta if fasta.is_fasta(file.head) else phylip.read_phylip
        return presence, read(file, presence)
    format = nexus.format_of(commands, file.source)
    if (kind := is_protein(format.datatype)) is not None:
        loci = [locus._replace(is_protein=kind) for locus in loci]
    presence = Presence(loci, format.absent)
    with file.opened() as text:
        nexus.read_matrix(file.source, text, format, presence)
    return presence, format.sites


def _rows(file: TextFile, loci: list[Locus], commands: str, aligned: bool) -> tuple[list[Row], int]:
    """An alignment's rows and its number of sites. If `aligned`, each row must have so many."""
    presence, promised = _presence(file, loci, commands)
    flags = presence.finished()
    if not flags:
        raise file.error("there is no sequence in this alignment")
    sites = presence.lengths[0] if promised is None else promised
    for (name, line), length in zip(presence.names, presence.lengths, strict=True):
        if length != sites and (aligned or promised is not None):
            what = f"{excerpt(name)} has {counted(length, 'site')}, not {sites:,}"
            raise file.error(f"{what}; is the file aligned, and whole?", line)
    named = zip(presence.names, flags, strict=True)
    return [Row(decoded(name), own, file.source, line) for (name, line), own in named], sites


def _commands(file: TextFile) -> str:
    return nexus.commands_of(file) if nexus.is_nexus(file.head) else ""


def from_alignment(file: TextFile, partitions: Path | None, encoding: str | None) -> Coverage:
    """The coverage of one alignment, whose loci are in `partitions` or else in the file itself."""
    commands, source, warnings = _commands(file), file.source, []
    if partitions is None:
        if not (loci := nexus_loci(commands, source)):
            raise UsageError(f"{source}: this alignment names no loci; give them with --partitions")
    else:
        document = load(partitions, encoding)
        text, source, warnings = document.data.decode(), document.source, document.warnings
        if re.search(r"(?im)^[ \t]*+(?:#nexus|charset\s|begin\s)", text):
            loci = nexus_loci(without_comments(re.sub("(?i)#nexus", ";", text)), source)
        else:
            loci = raxml_loci(document)
        if not loci:
            raise InputError("there is no locus in this partition file", source)
    rows, sites = _rows(file, loci, commands, aligned=True)
    names = [decoded(locus.name) for locus in loci]
    return Coverage(file.source, names, rows, warnings + _fit(loci, sites, source))


def _fit(loci: list[Locus], sites: int, source: str) -> list[str]:
    """Refuses loci that lie beyond the alignment, and warns if they do not part its sites."""
    used, total = bytearray(sites), 0
    for locus in loci:
        for span in locus.sites:
            if span.start >= sites or (span.stop != END and span[-1] >= sites):
                cause = f"{excerpt(locus.name)} goes beyond the last site, which is {sites:,}"
                raise InputError(cause, source, locus.line)
            total += (count := len(range(sites)[span.start : span.stop : span.step]))
            used[span.start : span.stop : span.step] = b"\1" * count
    unused, warnings = used.count(0), []
    if unused:
        first = used.index(0) + 1
        warnings.append(f"{source}: {counted(unused, 'site')} in no locus, the first at {first:,}")
    if total > sites - unused:
        warnings.append(f"{source}: some loci overlap; each counts as a locus of its own")
    return warnings


def from_folder(folder: Path, encoding: str | None) -> Coverage:
    """The coverage of a folder with a file for each locus, whose sequences need not be aligned."""
    loci, found, skipped = [], [], []
    for name, path in folder_entries(folder).items():
        if (rows := _locus_rows(path, encoding)) is None:
            skipped.append(name)
        else:
            loci.append(os.path.splitext(name.removesuffix(".gz"))[0])
            found.append(rows)
    source, rows = os.fsdecode(folder), []
    if not loci:
        raise InputError("there is no alignment in this folder", source)
    for at, locus_rows in enumerate(found):
        flags = {flag: bytes(at) + flag + bytes(len(loci) - at - 1) for flag in (b"\0", b"\1")}
        rows += [row._replace(present=flags[row.present]) for row in locus_rows]
    warnings = [f"{source}: skipped, as no alignments: {listed(skipped, 5)}"] if skipped else []
    return Coverage(source, loci, rows, warnings)


def _locus_rows(path: str, encoding: str | None) -> list[Row] | None:
    if not os.path.isfile(path) or _COPIES.fullmatch(path):
        return None
    commands = _commands(file := TextFile(path, encoding))
    if not is_alignment(file) or (commands and not re.search(r"(?i)\bnchar\b", commands)):
        return None
    return _rows(file, [Locus("", (range(END),))], commands, aligned=False)[0]
