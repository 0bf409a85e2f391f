"""Ends the dynamic program with "unknown" before it exhausts the machine."""

import sys

from ..errors import LimitError
from ..limits import checkpoint

MAX_STATES = 500_000
"""In one table, unless the caller says otherwise."""

_MAX_BYTES = 3 * 2**30
_BYTES_PER_BLOCK = 100  # A generous mean for the tuples and integers that states are made of.


class Budget:
    def __init__(self, max_states: int) -> None:
        self._max_states = max_states
        self._blocks = sys.getallocatedblocks()
        self._work = self._polls = 0

    def spend(self, held: int, work: int = 1) -> None:
        """Count work, given the size of the table or list that it adds to."""
        if held > self._max_states:
            raise LimitError(f"a table outgrew the budget of {self._max_states:,} states")
        self._work += work
        if self._work > 0xFF:
            self._work, self._polls = 0, self._polls + 1
            checkpoint()
            if not self._polls & 0xFF and self._bytes() > _MAX_BYTES:
                raise LimitError(f"the tables outgrew the budget of {_MAX_BYTES >> 30} GB")

    def _bytes(self) -> int:
        return (sys.getallocatedblocks() - self._blocks) * _BYTES_PER_BLOCK
