"""The loci of an alignment: a partition file as for RAxML, or NEXUS charsets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError
from ...wording import excerpt
from ..document import Document, unquoted

END = 10**15
"""Stands for the last site."""

_RANGE = re.compile(r"([0-9]{1,12})(?:-([0-9]{1,12}|\.)(?:[\\/]([1-9][0-9]{0,5}))?)?")
_NAME = r"""('(?:[^']|'')*'|"[^"]*"|[^\s=;]+)"""
_COMMAND = rf"(?i)(?:^|;)\s*+(charset|charpartition|partition)\s++(?:\*\s*)?{_NAME}[^=;]*=([^;]*)"
_DNA = r"DNA|RNA|NT|NUCL|JC|K8[01]|F81|HKY|TN|TRN|TPM|TIM|TVM|SYM|GTR(?!20)|CODON"
_PROTEIN = r"AA|PROT|AUTO|LG|WAG|JTT|DAYHOFF|DCMUT|BLOSUM|CPREV|MT|VT|RTREV|PMB|HIV|FLU|Q\."


class Locus(NamedTuple):
    """A named set of sites. `is_protein` is None if nothing says which it is."""

    name: str
    sites: tuple[range, ...]
    """Counted from 0."""
    is_protein: bool | None = None
    line: int | None = None


def is_protein(model: str) -> bool | None:
    """By the name of a model or a type of data; None if that does not say."""
    word = model.strip().upper()
    if re.match(_DNA, word):
        return False
    return True if re.match(_PROTEIN, word) else None


def raxml_loci(document: Document) -> list[Locus]:
    r"""Lines such as ``DNA, rbcL = 1-12, 20-30\3``. The model may be left out."""
    loci, source = dict[str, Locus](), document.source
    for number, line in enumerate(document.data.decode().split("\n"), 1):
        if not line.strip(" \t,;") or line.lstrip().startswith("#"):
            continue
        head, _, ranges = line.strip().rstrip(";").rpartition("=")
        model, _, name = head.rpartition(",")
        if not (name := unquoted(name.strip())):
            cause = f"expected a line like 'DNA, rbcL = 1-1400', not {excerpt(line)}"
            raise InputError(cause, source, number)
        if name in loci:
            raise InputError(f"the locus {excerpt(name)} is here twice", source, number)
        sites = tuple(_sites(ranges, {}, source, number))
        loci[name] = Locus(name, sites, is_protein(model), number)
    return list(loci.values())


def nexus_loci(commands: str, source: str) -> list[Locus]:
    """The parts of the partition that is set, or of the only one; and else all the charsets."""
    charsets: dict[str, Locus] = {}
    partitions, line, counted_to = {}, 1, 0
    for found in re.finditer(_COMMAND, commands):
        line, counted_to = line + commands.count("\n", counted_to, found.start(1)), found.start(1)
        name, text = unquoted(found[2]), found[3]
        if found[1].lower() != "charset":
            partitions[name.casefold()] = text, line
            continue
        # IQ-TREE allows a file and a type of data before the sites.
        pattern = r"(?s)^(?:[^:]*:)?(?:\s*(DNA|AA|BIN|MORPH|CODON\d*|NT2AA\d*)\s*,)?(.*)"
        kind, ranges = re.findall(pattern, text)[0]
        sites = tuple(dict.fromkeys(_sites(ranges, charsets, source, line)))
        charsets[name.casefold()] = Locus(name, sites, is_protein(kind), line)
    key = next(iter(partitions)) if len(partitions) == 1 else ""
    if chosen := re.search(rf"(?i)\bset\s[^;]*?\bpartition\s*=\s*{_NAME}", commands):
        key = unquoted(chosen[1]).casefold()
    if key not in partitions:
        return list(charsets.values())
    text, line = partitions[key]
    parts = enumerate(re.sub(r"\{[^}]*\}", "", text).split(","), 1)
    return [_part(part, number, charsets, source, line) for number, part in parts if part.strip()]


def _part(text: str, number: int, charsets: dict[str, Locus], source: str, line: int) -> Locus:
    """One part of a partition. Before a colon is a name, IQ-TREE's model, or MrBayes's count."""
    label, _, ranges = (own.strip() for own in text.rpartition(":"))
    if (charset := charsets.get(unquoted(ranges).casefold())) is not None:
        is_model = charset.is_protein is None and label.casefold() != charset.name.casefold()
        return charset._replace(is_protein=is_protein(label)) if is_model else charset
    name = unquoted(label) if label and not label.isdigit() else f"part {number}"
    return Locus(name, tuple(_sites(ranges, charsets, source, line)), None, line)


def _sites(text: str, charsets: dict[str, Locus], source: str, line: int) -> Iterator[range]:
    """The ranges of sites in a text such as ``1-300 400-.`` that may also name charsets."""
    text = re.sub(r"(?<=[0-9.])\s*([-\\/])\s*(?=[0-9.])", r"\1", text.replace("\u2013", "-"))
    if not (words := re.findall(r"'(?:[^']|'')*'|[^\s,]+", text)):
        raise InputError("this locus has no sites", source, line)
    for word in words:
        if found := _RANGE.fullmatch(word):
            first, last = int(found[1]), END if found[2] == "." else int(found[2] or found[1])
            if not 1 <= first <= last:
                raise InputError(f"the sites {word} must go up, from 1 or more", source, line)
            yield range(first - 1, last, int(found[3] or 1))
        elif (charset := charsets.get(unquoted(word).casefold())) is not None:
            yield from charset.sites
        else:
            cause = f"expected sites such as 1-300 or 2-300\\3, not {excerpt(word)}"
            raise InputError(cause, source, line)
