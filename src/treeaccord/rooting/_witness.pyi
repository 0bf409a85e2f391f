from ..trees.topology import Ints
from ._build import Build

class Witnesses:
    leaves_read: int
    most_leaves: int
    def __init__(self, build: Build, taxa: int, seed: int) -> None: ...
    def pick(
        self, component: Ints, attempts: int
    ) -> tuple[list[int], list[tuple[int, int, bool]]]: ...
