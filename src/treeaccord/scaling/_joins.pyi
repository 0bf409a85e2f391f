from ..trees.topology import Ints

class Joins:
    unfinished: int
    parents: list[int]
    ages: list[float]
    keys: list[int]
    def __init__(self, taxa: int, banned: set[int]) -> None: ...
    def add(self, parents: Ints, taxa: Ints, ages: list[float], is_dated: bool) -> None: ...
    def run(self) -> None: ...
