"""What the compiled program offers to the code that chooses the order of its steps."""

from typing import Protocol

from ...errors import LimitError
from ...trees.topology import Ints


class Outgrown(LimitError):
    """A step needs more states, vertices or work than it may have. Earlier tables are unharmed."""


class Table(Protocol):
    """All the states for some edges of the display graph. If it has none, the trees conflict."""

    size: int
    scope_size: int

    def scope(self) -> list[int]:
        """The vertices that have edges both in this table and outside it."""


class Steps(Protocol):
    """One run of the program."""

    largest_table: int
    width: int
    """One less than the most vertices in any step so far."""
    work: int
    most_work: int
    """About the number of states that were handled, and that may be."""

    def edge(self, one: int, other: int) -> Table: ...

    def join(self, one: Table, other: Table, most_states: int) -> Table:
        """Join two tables that share a vertex but no edge. The wider should come first."""

    def follow(self, order: Ints, most_states: int) -> list[Table]:
        """Eliminate the vertices in order. Returns each component's last table, or an empty one."""

    def supertree(self, finished: list[Table]) -> Ints:
        """The parent of each node of a supertree. The taxa are the first nodes."""
