"""What the compiled steps in `steps/` offer to the code that chooses their order."""

from typing import Protocol

from ..errors import LimitError
from ..trees.topology import Ints


class Outgrown(LimitError):
    """A step needs more states, vertices or work than it may have. Earlier tables are unharmed."""


class Table(Protocol):
    """All the states for some edges of the display graph. If it has none, the trees conflict."""

    size: int

    def scope(self) -> dict[int, int]:
        """Its vertices, each with the number of its edges that are not in this table."""


class Steps(Protocol):
    largest_table: int
    width: int
    """One less than the most vertices in any step so far."""
    work: int
    most_work: int
    """About the number of states that were handled, and that may be."""

    def edge(self, one: int, other: int) -> Table: ...

    def join(self, one: Table, other: Table, most_states: int) -> Table:
        """The two have no edge in common, and some vertex. The larger should come first."""

    def follow(self, order: Ints, most_states: int) -> list[Table]:
        """Eliminate the vertices in order. Returns each component's last table, or an empty one."""

    def supertree(self, finished: list[Table]) -> Ints:
        """Its parents, in any order. The taxa are the first nodes."""
