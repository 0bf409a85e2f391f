"""The trees without the taxa that are in only one of them. The search works on these.

Such a taxon can always be grafted into a supertree of the rest, so it is never worth dropping and
never saves anything.
"""

from collections.abc import Iterable

from ...reduce.graft import graft
from ...trees.collection import TreeCollection
from ...trees.topology import Topology, blanked, inverse, occurrences, renumber, restrict, tidy
from ...trees.tree import Tree


class SharedTaxa:
    """The inputs on their shared taxa, which get new numbers from 0 without gaps."""

    def __init__(self, inputs: TreeCollection) -> None:
        self.inputs = inputs
        self.is_shared = bytes([count > 1 for count in occurrences(inputs.topologies())])
        tidied = [tidy(blanked(tree.topology, self.is_shared)) for tree in inputs]
        self.images = [image for _, image in tidied]
        """For each branch of each input, the branch here that it became part of, or -1."""
        self.trees, self.old_number = renumber([shape for shape, _ in tidied])
        self.new_number = inverse(self.old_number, inputs.table.size)

    def narrowed(self, tree: Topology) -> Topology:
        """A tree on the inputs' taxa, cut down to the shared ones."""
        return restrict(tree, self.is_shared).relabel(self.new_number)

    def widened(self, supertree: Topology, left: Iterable[Tree | None]) -> Topology:
        """A supertree of the inputs that are left, from one of their shared taxa."""
        grafted = (
            tree.topology
            for tree in left
            if tree and not all(map(self.is_shared.__getitem__, tree.topology.leaves()))
        )
        return graft(supertree.relabel(self.old_number), grafted)
