"""A taxonomy as its file has it, before it is matched to the trees."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...trees.topology import Ints


class Listing(NamedTuple):
    """All that a taxonomy's file says. Node 0 is the root; the others may come in any order."""

    parent: Ints
    names: list[str]
    """Empty for a node that has none."""
    line_of: Callable[[int], int | None]

    def ancestors(self, node: int) -> Iterator[int]:
        while (node := self.parent[node]) >= 0:
            yield node
