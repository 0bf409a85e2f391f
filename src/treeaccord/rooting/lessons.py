"""What a stuck run of BUILD teaches: witnesses, each of which becomes a clause."""

from collections.abc import Iterator
from typing import NamedTuple

from ._build import Build
from ._witness import Witnesses

# The longer a search lasts, the more clauses it takes from a round, and the more care over each.
_MAX_WITNESSES = 8
_MAX_ATTEMPTS, _ROUNDS_PER_ATTEMPT = 3, 8


class Lesson(NamedTuple):
    """On these taxa, some tree's root must move beyond one of these nodes."""

    taxa: list[int]
    nodes: list[tuple[int, int, bool]]
    """A tree, a node of it, and whether the middle of the node's branch is far enough."""

    @property
    def trees(self) -> set[int]:
        return {tree for tree, _, _ in self.nodes}


def lessons(build: Build, taxa: int, rounds: int) -> Iterator[Lesson]:
    witnesses = Witnesses(build, taxa, rounds)
    seen = set()
    for component in build.stuck:
        for _ in range(min(_MAX_WITNESSES, rounds)):
            own, nodes = witnesses.pick(
                component, min(_MAX_ATTEMPTS, 1 + rounds // _ROUNDS_PER_ATTEMPT)
            )
            if (key := tuple(nodes)) not in seen:
                seen.add(key)
                yield Lesson(own, nodes)
