from ..trees.topology import Ints, Weights

def add_displacements(
    totals: Weights, tree_parents: Ints, links: Ints, parents: Ints, taxa: Ints
) -> None: ...
