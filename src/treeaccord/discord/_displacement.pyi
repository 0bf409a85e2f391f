from ..trees.topology import Ints, Weights

def add_displacements(
    sums: Weights, tree_parents: Ints, links: Ints, parents: Ints, taxa: Ints
) -> None: ...
