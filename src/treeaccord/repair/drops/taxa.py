"""Taxa as the things to drop. An item is a taxon."""

from collections.abc import Mapping
from random import Random

from ...reduce.repeats import drop_repeats
from ...reduce.rule import Effort
from ...trees._crossing import Crossings
from ...trees.crossing import AT_ONCE, places_of
from ...trees.splits import lost_branches
from ...trees.topology import Topology, ints, restrict, taxa_of, weights_of, with_taxa
from ..conflicts import Conflicts
from ..terms import Terms
from ..work import Steps, Work, reading
from .base import Drops, Lifted, Remaining, Shrinking
from .shared import SharedTaxa

_GROUP_SIZE = 12
_BRANCHES_AT_ONCE = 2000
_NODES_READ = 10**8
"""Each conflict reads one tree. This caps the number that large trees give at once."""


class TaxonDrops(Drops):
    """A repair is a supertree on the taxa that stay."""

    any_supertree_repairs = False
    shrinking = Shrinking(in_trees=False, in_taxa=True)

    def __init__(self, shared: SharedTaxa, terms: Terms) -> None:
        super().__init__(shared, terms)
        trees = [tree for tree in shared.trees if tree.constrains(self.strict)]
        distinct = drop_repeats(trees, self.strict, Effort(0))
        self.trees = distinct.trees if distinct else trees
        protected = {shared.new_number[taxon] for taxon in terms.taxa} - {-1}
        self.conflicts = Conflicts(weights_of([1]) * self.taxa, frozenset(protected))
        self._free = sorted(set(range(self.taxa)).difference(taxa_of(self.trees)))
        """The taxa that no tree says anything about."""

    def first_supertree(self, of_protected: Topology, merged: Topology) -> Topology:
        return of_protected

    def completed(self, supertree: Topology) -> Topology:
        """With the taxa that can stay for nothing: those that no tree places, and any three."""
        present = set(supertree.leaves()) if self._free else set[int]()
        supertree = with_taxa(supertree, (taxon for taxon in self._free if taxon not in present))
        if (missing := 3 - supertree.leaf_count()) <= 0:
            return supertree
        return with_taxa(supertree, sorted(self.dropped_by(supertree))[:missing])

    def dropped_by(self, supertree: Topology) -> set[int]:
        return set(range(self.taxa)).difference(supertree.leaves())

    def remaining(self, dropped: set[int]) -> Remaining:
        keep = bytearray(b"\1") * self.taxa
        for taxon in dropped:
            keep[taxon] = 0
        return Remaining.unweighted([restrict(tree, keep) for tree in self.trees])

    def learn_in_bulk(self, trees: list[Topology], supertree: Topology, rng: Random) -> Steps[bool]:
        """Add a clash for some crossing splits: they cross until one of their overlaps is gone."""
        trees = [tree for tree in trees if tree.split_count()]
        lost = places_of(trees, lost_branches(supertree, trees))
        yield reading(trees, passes=2)
        if not lost:
            return False
        most = min(_BRANCHES_AT_ONCE, 1 + _NODES_READ // max(tree.size for tree in trees))
        if len(lost) > most:
            lost = ints(sorted(rng.sample(lost, most)))
        clashes = Crossings(trees).quadrants(lost, 2 * most, _GROUP_SIZE, rng.getrandbits(32))
        for clash in clashes:
            self.conflicts.add_clash(clash)
        batches, nodes = len(lost) / AT_ONCE, sum(tree.size for tree in trees)
        items = sum(len(group) for clash in clashes for group in clash)
        yield Work(crossed_nodes=batches * nodes, clashes=len(clashes), items=items)
        return bool(clashes)

    def learn(self, conflict: Mapping[int, Topology]) -> Work:
        self.conflicts.add_clash([taxon] for taxon in taxa_of(conflict.values()))
        return Work(clashes=1)

    def levels(self) -> list[dict[int, int]]:
        """Repairs in which each tree loses as many can differ in total, so that comes last."""
        levels = [dict.fromkeys(tree.leaves(), 1) for tree in self.shared.trees]
        return [*levels, dict.fromkeys(range(self.taxa), 1)]

    def lift(self, supertree: Topology) -> Lifted:
        shared, table = self.shared, self.shared.inputs.table
        gone = {shared.old_number[taxon] for taxon in self.dropped_by(supertree)}
        keep = bytes([taxon not in gone for taxon in range(table.size)])
        left = [tree.restricted(keep) for tree in shared.inputs]
        return Lifted(shared.widened(supertree, left), left, table.named(gone))
