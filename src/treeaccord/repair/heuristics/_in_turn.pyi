from ...rooting._build import Build
from ...trees.topology import Ints, Topology, Weights

class InTurn(Build):
    hopeless: list[int]
    leaves_read: int
    def __init__(
        self, trees: list[Topology], origins: list[Ints], turns: list[Weights], taxa: int
    ) -> None: ...
