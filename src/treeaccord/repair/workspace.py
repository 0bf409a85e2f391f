"""One repair problem, and all that the searches have found out about it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from random import Random

from ..check.solve import Method, solve
from ..limits import TimeLimitError, overtime, seconds_left, unlimited
from ..trees.collection import TreeCollection
from ..trees.taxa import Taxa
from ..trees.topology import NO_TREE, Topology, taxa_of, with_taxa
from ..trees.tree import Tree
from .best import BestSoFar, RankedBest
from .bounds.cores import Cores
from .bounds.hitting_set import HittingSet
from .bounds.levels import by_levels
from .drops import drops_for
from .drops.branches import BranchDrops
from .fit_checker import FitChecker
from .heuristics.merge import Merger
from .terms import Terms
from .work import Search

GRACE = 1.0
"""Seconds past the limit for what no answer, or no decent one, can do without."""


def part_of_the_time(part: float) -> float:
    """In seconds, of what is left; 0 if there is no limit."""
    left = seconds_left()
    return part * max(0, left) if math.isfinite(left) else 0


class Workspace:
    """What the methods share: the items and their conflicts, the best repair, and the solvers."""

    def __init__(
        self,
        trees: TreeCollection,
        terms: Terms,
        of_protected: Topology,
        rng: Random,
        unit: Fraction | int = 1,
    ) -> None:
        """Starts with a valid repair, even if time is up. `of_protected` has what must stay."""
        with unlimited():
            drops = drops_for(trees, terms)
        self.drops, self.rng = drops, rng
        self.merged = self._merged()
        """A supertree that displays most of the branches."""
        with unlimited():
            start = drops.first_supertree(drops.shared.narrowed(of_protected), self.merged)
            self.best = (RankedBest if terms.ranked else BestSoFar)(drops, start, unit)
            if drops.any_supertree_repairs and start is not self.merged:
                self.best.offer(self.merged)
        self.checker = FitChecker(drops, self.best, self.merged, rng)

    def _merged(self) -> Topology:
        """A first supertree, in at most half the time: some large trees merge slowly."""
        drops = self.drops
        found = max(drops.trees, key=lambda tree: tree.size, default=NO_TREE)
        if len(drops.trees) > 2 or drops.any_supertree_repairs:
            with unlimited():
                merger = Merger(*drops.remaining(set()), self.rng)
            with suppress(TimeLimitError), overtime(GRACE - part_of_the_time(0.5)):
                by_rank = drops.terms.ranked and isinstance(drops, BranchDrops)
                return merger.in_rank_order() if by_rank else merger.unguided()
            found = max(found, merger.so_far, key=Topology.leaf_count)
        return with_taxa(found, sorted(set(taxa_of(drops.trees)).difference(found.leaves())))

    # The search for ties goes on with these where the search for the least has left them.

    @cached_property
    def finding_crossings(self) -> Search:
        """It is the quicker, the fewer branches the supertree that it starts from loses."""
        if isinstance(self.drops, BranchDrops):
            return self.drops.find_crossings(self.best.repair.supertree)
        return self.drops.find_crossings(self.drops.completed(self.merged))

    @cached_property
    def level_by_level(self) -> Search:
        yield from self.finding_crossings
        yield from by_levels(self.cores, self.drops.conflicts, self.best, self.checker)

    @cached_property
    def hitting(self) -> HittingSet:
        return HittingSet(self.drops.conflicts)

    @cached_property
    def cores(self) -> Cores:
        return Cores(self.drops.conflicts)


def side_problem(trees: Sequence[Topology], terms: Terms, rng: Random) -> Workspace | None:
    """A workspace for bare shapes; None if what is protected conflicts."""
    table = Taxa(("",) * (1 + max([*taxa_of(trees), *terms.taxa], default=0)))
    collection = TreeCollection(table, tuple(Tree(table, shape) for shape in trees))
    protected = solve(terms.protected(collection), Method(terms.strict)).supertree
    return protected and Workspace(collection, terms, protected, rng)
