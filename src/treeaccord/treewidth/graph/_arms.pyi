from ...trees.topology import Topology

class Arms:
    def __init__(self, trees: list[Topology], taxa: int, strict: bool) -> None: ...
