"""Tells the formats apart by their content."""

import re
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Literal

from .document import Document, NoTreesError, RawTree

Format = Literal["newick", "nhx", "nexus", "nexml", "phyloxml", "tnt"]

_ALIGNMENT = "this looks like {} alignment, not trees; infer trees from it first"


def reader_for(format: Format) -> Callable[[Document], Iterable[RawTree]]:
    name = "newick" if format == "nhx" else format
    reader: Callable[[Document], Iterable[RawTree]]
    reader = getattr(import_module(f".{name}", __package__), f"read_{name}")
    return reader


def detect(document: Document) -> Format:
    data = document.data
    head = data[:65536].lstrip()
    if head.startswith(b"("):
        return "newick"
    if head.startswith(b"<"):
        if root := re.search(rb"<(?:\w{1,20}:)?(nexml|phyloxml)[\s>/]", head):
            return "nexml" if root[1] == b"nexml" else "phyloxml"
        raise NoTreesError("this XML or HTML is neither NeXML nor phyloXML", document.source)
    if re.search(rb"(?im)^[ \t]*+(?:#nexus\b|begin[ \t]++(?:trees|taxa)[ \t]*+;)", head):
        return "nexus"
    if re.search(rb"(?im)(?:^|;)[ \t]*+tread\s++['(]", data):
        return "tnt"
    if not re.search(rb"(?m)^[ \t]*+\(|\)[^\s;()]{0,50};", data):
        _refuse_known(head, document.source)
    return "newick"


def _refuse_known(head: bytes, source: str) -> None:
    for pattern, cause in (
        (rb">", _ALIGNMENT.format("a FASTA")),
        (rb"\d++[ \t]++\d++[ \t]*+\n\s*+\S", _ALIGNMENT.format("a PHYLIP")),
        (rb"CLUSTAL|MUSCLE|# STOCKHOLM|(?i:#mega|xread|nstates|mxram)", _ALIGNMENT.format("an")),
        (rb"\{", "this looks like JSON; export the trees as Newick or NEXUS"),
    ):
        if re.match(pattern, head):
            raise NoTreesError(cause, source)
