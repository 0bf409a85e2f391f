from array import array

from ...trees.splits import Restrictor
from ...trees.topology import Ints

class Agreement:
    def __init__(self, second: Restrictor) -> None: ...
    def heaviest(self, taxa: Ints, weights: array[float]) -> tuple[float, list[int]]: ...
