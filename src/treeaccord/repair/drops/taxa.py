"""Taxa as the things to drop. An item is a taxon."""

from collections.abc import Iterable, Iterator
from random import Random

from ...engine import Suspects
from ...reduce.repeats import drop_repeats
from ...reduce.rule import Effort
from ...trees._crossing import Crossings
from ...trees.crossing import all_branches
from ...trees.topology import Topology, marks, restrict, with_taxa
from ..conflicts import Conflicts
from ..heuristics.climb import Offer, add_fitting_taxa
from .base import Drops, Items, Lifted, can_cross_all

_CLASHES_AT_ONCE = 100
_GROUP_SIZE = 12


class TaxonDrops(Drops):
    def first_supertree(self, of_protected: Topology) -> Topology:
        return self.shared.narrowed(of_protected)

    def completed(self, supertree: Topology) -> Topology:
        """Any three taxa fit."""
        if (missing := 3 - supertree.leaf_count()) <= 0:
            return supertree
        others = sorted(set(range(self.taxa)).difference(supertree.leaves()))
        return with_taxa(supertree, others[:missing])

    def cost(self, supertree: Topology) -> int:
        return self.taxa - supertree.leaf_count()

    def items(self) -> Items:
        return TaxonItems(self)

    def lift(self, supertree: Topology) -> Lifted:
        shared, table = self.shared, self.shared.inputs.table
        gone = set(shared.old_number).difference(supertree.relabel(shared.old_number).leaves())
        keep = bytes([taxon not in gone for taxon in range(table.size)])
        left = [tree.restricted(keep) for tree in shared.inputs]
        return Lifted(shared.widened(supertree, left), left, table.named(gone))


class TaxonItems(Items):
    shrinks = (False, True)

    def __init__(self, drops: TaxonDrops) -> None:
        self.strict, self.taxa = drops.strict, drops.taxa
        distinct = drop_repeats(drops.trees, drops.strict, Effort(0))
        self.trees = distinct.trees if distinct else drops.trees
        protected = {drops.shared.new_number[taxon] for taxon in drops.request.taxa} - {-1}
        self.conflicts = Conflicts([1] * self.taxa, frozenset(protected), [0] * self.taxa)

    def kept_by(self, supertree: Topology) -> set[int]:
        return set(supertree.leaves())

    def remaining(self, kept: set[int]) -> list[Topology]:
        keep = marks(kept, self.taxa)
        return [restrict(tree, keep) for tree in self.trees]

    def clash(self, kept: set[int], conflict: Suspects) -> Iterable[Iterable[int]]:
        return [[taxon] for taxon in conflict.taxa]

    def easy_clashes(self, trees: list[Topology], rng: Random) -> list[list[list[int]]]:
        """Two crossing splits go on crossing until one of their four overlaps is gone."""
        trees = [tree for tree in trees if tree.split_count()] if can_cross_all(trees) else []
        rng.shuffle(trees)
        branches = all_branches(trees)
        limit = _CLASHES_AT_ONCE + self.taxa
        return Crossings(trees).quadrants(branches, limit, _GROUP_SIZE, rng.getrandbits(32))

    def local_search(self, start: Topology, offer: Offer, rng: Random) -> Iterator[None]:
        """It makes binary supertrees, which cannot agree with a polytomy."""
        if not self.strict or all(tree.is_binary() for tree in self.trees):
            yield from add_fitting_taxa(self.trees, start, self.conflicts.involvement, offer, rng)
