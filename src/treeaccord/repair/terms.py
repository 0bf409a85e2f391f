"""What the user asked for, in terms of tree indices and taxon numbers."""

from collections.abc import Iterable, Sequence, Set
from typing import NamedTuple

from ..errors import UsageError
from ..trees.collection import TreeCollection
from ..trees.topology import NO_TREE, Topology, Weights, marks, restrict
from ..wording import nearest
from .result import Drop


class Terms(NamedTuple):
    """What a repair may drop, what that costs, and what must stay."""

    drop: Drop
    strict: bool
    weights: list[Weights]
    """For each tree, by node. Only those of inner branches count."""
    trees: Set[int] = frozenset()
    taxa: Set[int] = frozenset()
    """These two may lose nothing."""
    tree_weights: Sequence[int] = ()
    """What each tree costs to drop; 1 if there are none."""
    ranked: bool = False

    def free_trees(self) -> set[int]:
        """Those that cost nothing to drop."""
        return {at for at, weight in enumerate(self.tree_weights) if not weight} - self.trees

    def protected(self, trees: TreeCollection) -> list[Topology]:
        """Each tree, with only what may not be dropped."""
        if self.drop == "taxa":
            keep = marks(self.taxa, trees.table.size)
            return [restrict(tree.topology, keep) for tree in trees]
        return [tree.topology if at in self.trees else NO_TREE for at, tree in enumerate(trees)]


def resolve_keep(
    trees: TreeCollection, keep: Iterable[str | int], drop: Drop
) -> tuple[set[int], set[int]]:
    """The trees and the taxa to protect. A word that names both means what is being dropped."""
    indices: set[int] = set()
    taxa = set() if trees.table.root is None else {trees.table.root}
    for word in keep:
        taxon = trees.table.find(word) if isinstance(word, str) else None
        if taxon is not None and drop == "taxa":
            taxa.add(taxon)
        elif called := trees.called(word):
            indices.update(called)
        elif taxon is not None:
            raise UsageError(f"{word!r} is a taxon; only trees can be kept when dropping {drop}")
        else:
            hint = nearest(str(word), [*trees.taxa, *(tree.name for tree in trees)])
            raise UsageError(f"cannot keep {word!r}: there is no such taxon or tree{hint}")
    taxa.update(*(trees[index].topology.leaves() for index in indices))
    return indices, taxa
