"""FASTA: a line with ``>`` and a name, and then the sites."""

from ...limits import checkpoint
from .stream import Rows, TextFile

_CHUNK = 1 << 20


def is_fasta(head: str) -> bool:
    return head.startswith(">")


def read_fasta(file: TextFile, rows: Rows) -> None:
    """It goes by chunks, as wrapped lines are too many to take one by one."""
    row, line = -1, 1
    with file.opened() as text:
        while chunk := text.read(_CHUNK) + text.readline():
            checkpoint()
            at = 0
            while at < len(chunk):
                start = _next(chunk, ">", at)
                if row >= 0:
                    rows.add(row, chunk[at:start])
                line += chunk.count("\n", at, start)
                at = _next(chunk, "\n", start)
                if start < len(chunk):
                    row = rows.begin(chunk[start + 1 : at].strip(), line)


def _next(chunk: str, character: str, at: int) -> int:
    found = chunk.find(character, at)
    return len(chunk) if found < 0 else found
