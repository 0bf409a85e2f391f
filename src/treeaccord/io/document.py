"""What passes between the stages of reading: a decoded file, and the trees as drawn in it."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError
from ..trees.support import Note
from ..trees.topology import Topology

MAX_NODES = 50_000_000
"""In all the trees of one call."""


def one_line(label: str) -> str:
    """Other formats allow line breaks in a name, but Newick, which we write, does not."""
    return " ".join(label.replace("\0", "").splitlines())


def unquoted(label: str) -> str:
    quote = label[:1]
    if quote in ("'", '"') and len(label) > 1 and label.endswith(quote):
        return label[1:-1].replace(quote * 2, quote)
    return label


def without_comments(text: str) -> str:
    """Without ``[comments]``, which nest. Their line ends stay, so that lines can be counted."""
    kept, depth = [], 0
    for part in re.split(r"([\[\]])", text):
        depth += part == "["
        kept.append("\n" * part.count("\n") if depth else part)
        depth -= part == "]" and depth > 0
    return "".join(kept)


class NoTreesError(InputError):
    """A file that is no tree file at all, as against a broken one."""


class Document:
    """UTF-8 text with ``\\n`` line ends, which knows where it came from."""

    def __init__(self, source: str, data: bytes) -> None:
        self.source = source
        self.data = data
        self.warnings: list[str] = []
        self.doubtful_names: dict[str, int] = {}
        """Unquoted names with blanks that may hide a missing comma, and their offsets."""

    def place(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset. It counts from the start: keep it for messages."""
        line_start = self.data.rfind(b"\n", 0, offset) + 1
        before = self.data[line_start:offset].decode(errors="ignore")
        return self.data.count(b"\n", 0, offset) + 1, len(before) + 1

    def lines(self) -> Iterator[tuple[int, str]]:
        """Those that have more than blanks and delimiters, stripped, each with its offset."""
        offset = 0
        for line in self.data.split(b"\n"):
            if line.strip(b" \t,;"):
                yield offset, line.decode().strip(" ")
            offset += len(line) + 1

    def error(self, cause: str, offset: int | None = None) -> InputError:
        if offset is None:
            return InputError(cause, self.source)
        return InputError(cause, self.source, *self.place(offset))

    def warn(self, text: str, offset: int | None = None) -> None:
        self.warnings.append(str(self.error(text, offset)))


class RawTree(NamedTuple):
    """A tree as drawn in its file, in preorder. Its leaves hold indices into `names`."""

    shape: Topology
    names: Sequence[str]
    """Shared by consecutive trees where the format allows, and then only ever appended to."""
    name: str
    lengths: array[float] | None
    notes: dict[int, Note]
    offsets: Sequence[int] | None = None
    """Where each node is in the document."""
    quoted_labels: bool = False
    """Whether its inner labels were all in quotes."""
