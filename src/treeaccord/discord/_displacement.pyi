from ..trees.topology import Ints, Weights
from ..trees.votes import Ballot

def add_displacements(sums: Weights, ballot: Ballot, links: Ints) -> None: ...
