"""FASTA: a line with ``>`` and a name, and then the sites."""

from ...limits import checkpoint
from .stream import Rows, TextFile

_CHUNK = 1 << 20


def is_fasta(head: str) -> bool:
    return head.startswith(">")


def read_fasta(file: TextFile, rows: Rows) -> None:
    """Hand over the rows. It goes by chunks, as wrapped lines are too many to take singly."""
    row, line = -1, 1
    with file.opened() as text:
        while chunk := text.read(_CHUNK) + text.readline():
            checkpoint()
            position = 0
            while position < len(chunk):
                start = _next(chunk, ">", position)
                if row >= 0:
                    rows.add(row, chunk[position:start])
                line += chunk.count("\n", position, start)
                position = _next(chunk, "\n", start)
                if start < len(chunk):
                    row = rows.begin(chunk[start + 1 : position].strip(), line)


def _next(chunk: str, character: str, at: int) -> int:
    found = chunk.find(character, at)
    return len(chunk) if found < 0 else found
