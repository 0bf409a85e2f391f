from ..trees.topology import Ints

def closest_branch(
    parents: Ints, taxa: Ints, guide_taxa: Ints, first_side_end: int
) -> tuple[int, bool]: ...
