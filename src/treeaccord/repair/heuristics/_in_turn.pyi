from collections.abc import Callable

from ...rooting._build import Build
from ...trees.topology import Ints, Topology, Weights

class InTurn(Build):
    lost: int
    hopeless: list[int]
    leaves_read: int
    def __init__(
        self,
        trees: list[Topology],
        origins: list[Ints],
        priorities: list[Weights],
        taxa: int,
        seed: int,
        when_lost: Callable[[InTurn, int], object] | None,
    ) -> None: ...
