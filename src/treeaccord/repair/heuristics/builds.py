"""Three ways for BUILD to go on where it is stuck, on trees rooted as a guide suggests."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...limits import checkpoint
from ...rooting.guess import guess_place
from ...trees.splits import Restrictor
from ...trees.topology import Ints, Topology, Weights, occurrences, rooted_at, rooted_tree
from ..work import Work, reading
from ._growing import Growing
from ._in_turn import InTurn
from ._merge import Merge

SURE = -1
"""In place of a priority, for a branch that the guide displays and that must stay."""
_STEPS_PER_NODE = 2000
"""Adding clusters one by one takes a few hundred, but on deep trees it is quadratic."""


class Built(NamedTuple):
    """What came of keeping branches in turn."""

    rooted: Topology | None
    """The supertree, rooted at the pivot. None if the sure branches do not fit as rooted."""
    lost: int
    """How many clusters it gave up."""
    hopeless: list[int]
    """The priorities of some that do not fit with the sure ones alone."""
    work: Work


def pivot_of(trees: Sequence[Topology]) -> int:
    """The taxon that is in most of the trees."""
    counts = occurrences(trees)
    return counts.index(max(counts))


class Rooted:
    """Trees that each have an inner branch, with their roots toward one taxon, the pivot."""

    def __init__(self, trees: Sequence[Topology], guide: Topology, pivot: int) -> None:
        if (leaf := guide.leaf_of(pivot)) is not None and guide.size > 2:
            guide = rooted_at(guide, leaf, on_branch=True)[0]
        restrictor = Restrictor(guide)
        self._trees, self._origins = list[Topology](), list[Ints]()
        self._taxa = len(occurrences(trees))
        for tree in trees:
            checkpoint()
            if (leaf := tree.leaf_of(pivot)) is not None:
                top = tree.parent[leaf]
            else:
                top = guess_place(tree, restrictor, strict=False) // 2
            shape, origin = rooted_at(tree, top)
            self._trees.append(shape)
            self._origins.append(origin)

    def by_light_cuts(
        self, weights: list[Weights], seed: int, spend: Callable[[Work], object]
    ) -> Topology:
        """A rooted supertree that loses little weight in all. Any branch may go."""

        def when_stuck(clusters: int, leaves: int) -> None:
            spend(Work(stuck_clusters=clusters, joined_leaves=leaves))

        build = Merge(self._trees, self._origins, weights, self._taxa, seed, when_stuck)
        return rooted_tree(*build.supertree())

    def one_by_one(self) -> Topology | None:
        """Keep just the clusters that fit with those before them; None if that takes too long."""
        growing = Growing(self._taxa)
        growing.most_steps = _STEPS_PER_NODE * sum(tree.size for tree in self._trees)
        for tree in self._trees:
            checkpoint()
            growing.add(*tree)
        return rooted_tree(*growing.tree()) if growing.steps <= growing.most_steps else None

    def in_turn(
        self,
        priorities: list[Weights],
        seed: int,
        when_lost: Callable[[InTurn, int], object] | None = None,
    ) -> Built:
        """Never lose a branch to one of lower priority. The seed breaks ties."""
        build = InTurn(self._trees, self._origins, priorities, self._taxa, seed, when_lost)
        work = reading(self._trees, passes=5).plus(Work(joined_leaves=build.leaves_read))
        supertree = None if build.stuck else rooted_tree(*build.supertree())
        return Built(supertree, build.lost, build.hopeless, work)
