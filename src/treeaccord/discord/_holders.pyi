from ..trees.topology import Ints, Topology

def holders(
    trees: list[Topology],
    ranks_by_taxon: Ints,
    splits: list[tuple[int, ...]],
    branches: list[tuple[int, ...]],
) -> list[Ints]: ...
