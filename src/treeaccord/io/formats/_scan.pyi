from array import array

from ...trees.topology import Ints

class ScanError(Exception): ...

class Scanner:
    labels: list[str]
    label_offsets: list[int]
    def __init__(self, data: bytes, is_nexus: bool) -> None: ...
    def scan(
        self, start: int, max_nodes: int
    ) -> tuple[Ints, Ints, Ints, array[float] | None, dict[int, tuple[str, str]], int, bool]: ...

def skip_comment(data: bytes, start: int) -> int: ...
