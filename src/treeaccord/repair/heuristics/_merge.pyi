from collections.abc import Callable

from ...rooting._build import Build
from ...trees.topology import Ints, Topology, Weights

class Merge(Build):
    def __init__(
        self,
        trees: list[Topology],
        origins: list[Ints],
        weights: list[Weights],
        taxa: int,
        seed: int,
        when_stuck: Callable[[int, int], None],
    ) -> None: ...
