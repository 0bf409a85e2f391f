"""Taxa as the things to drop. An item is a taxon."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from random import Random

from ..engine import Suspects
from ..reduce.repeats import drop_repeats
from ..reduce.rule import Effort
from ..trees._crossing import Crossings
from ..trees.crossing import all_branches
from ..trees.topology import Topology, marks, restrict, with_taxa
from .climb import accrete
from .kind import Kind, can_cross_all
from .known import Known

_CLASHES_AT_ONCE = 100
_GROUP_SIZE = 12


class Rogues(Kind):
    shrinks = (False, True)

    def __init__(self, trees: Sequence[Topology], strict: bool, taxa: int, keep: set[int]) -> None:
        super().__init__(trees, strict)
        self._taxa, self._keep = taxa, keep

    def completed(self, supertree: Topology) -> Topology:
        """Any three taxa fit."""
        if (missing := 3 - supertree.leaf_count()) <= 0:
            return supertree
        others = sorted(set(range(self._taxa)).difference(supertree.leaves()))
        return with_taxa(supertree, others[:missing])

    def cost(self, supertree: Topology) -> int:
        return self._taxa - supertree.leaf_count()

    def items(self) -> Known:
        if distinct := drop_repeats(self.trees, self.strict, Effort(0)):
            self.trees = distinct.trees
        self._known = Known([1] * self._taxa, frozenset(self._keep), [0] * self._taxa)
        return self._known

    def kept_by(self, supertree: Topology) -> set[int]:
        return set(supertree.leaves())

    def remaining(self, kept: set[int]) -> list[Topology]:
        keep = marks(kept, self._taxa)
        return [restrict(tree, keep) for tree in self.trees]

    def clash(self, kept: set[int], conflict: Suspects) -> Iterable[Iterable[int]]:
        return [[taxon] for taxon in conflict.taxa]

    def easy_clashes(self, trees: list[Topology], rng: Random) -> list[list[list[int]]]:
        """Two crossing splits go on crossing until one of their four overlaps is gone."""
        trees = [tree for tree in trees if tree.split_count()] if can_cross_all(trees) else []
        rng.shuffle(trees)
        branches = all_branches(trees)
        limit = _CLASHES_AT_ONCE + self._taxa
        return Crossings(trees).quadrants(branches, limit, _GROUP_SIZE, rng.getrandbits(32))

    def local_search(
        self, start: Topology, offer: Callable[[Topology], Topology], rng: Random
    ) -> Iterator[None]:
        """It makes binary supertrees, which cannot agree with a polytomy."""
        if not self.strict or all(tree.is_binary() for tree in self.trees):
            yield from accrete(self.trees, start, self._known.burden, offer, rng)
