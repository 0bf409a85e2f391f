"""A cheapest set of items that hits all the known conflicts. No repair can cost less.

Items that no chain of conflicts connects are solved apart, and such a *component* is solved again
only if it has gained a conflict. So the work follows the conflicts, not the size of the trees.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from ...limits import checkpoint, paced
from ...trees.topology import Weights
from .._bits import bits_of
from ..conflicts import Block, Clash, Conflicts
from ..scheduler import Steps
from .branch_and_bound import BranchAndBound, Report
from .problem import Cut, Problem

_MANY_BRANCHINGS = 100
_WIDE_GAP = 0.005


@dataclass(eq=False)
class _Component:
    blocks: list[Block]
    clashes: list[Clash] = field(default_factory=list)
    cuts: list[Cut] = field(default_factory=list)
    lower: int = 0
    dropped: list[int] | None = None
    """The best solution so far."""
    branchings: int = -1
    """The most that were allowed on it as it is now."""

    def items(self) -> list[int]:
        return [item for block in self.blocks for item in block.items]

    def problem(self, conflicts: Conflicts, weights: Weights) -> tuple[Problem, int]:
        """Also gives its protected items."""
        items, crossing = self.items(), list[int]()
        for block in self.blocks:
            start = len(crossing)
            crossing += [row << start for row in block.crossing] if start else block.crossing
        number = {item: at for at, item in enumerate(items)}.__getitem__
        problem = Problem(
            [[item] for item in items],
            [weights[item] for item in items],
            crossing,
            [tuple(bits_of(map(number, group)) for group in own) for own in paced(self.clashes)],
            [cut._replace(items=tuple(map(number, cut.items))) for cut in paced(self.cuts)],
        )
        return problem, bits_of(map(number, conflicts.protected.intersection(items)))


class HittingSet:
    """Make it once the blocks are known. Clashes may be added at any time."""

    def __init__(self, conflicts: Conflicts) -> None:
        self._conflicts, self._clashes_seen, self._weights = conflicts, 0, conflicts.weights
        self._components = {_Component([block]): None for block in conflicts.blocks}
        self._home = {item: own for own in self._components for item in own.items()}

    @property
    def lower(self) -> int:
        return sum(own.lower for own in self._components)

    def reweigh(self, weights: Weights) -> None:
        """Only the components in which a weight has changed are solved again."""
        for item, own in self._home.items():
            if weights[item] != self._weights[item]:
                own.lower, own.dropped, own.branchings = 0, None, -1
        self._weights = weights

    def _add(self, clash: Clash) -> None:
        """Join the components of its items, the smaller into the largest."""
        joined: dict[_Component, None] = {}
        for item in (item for group in clash for item in group):
            if item not in self._home:
                self._home[item] = _Component([Block([item], [0])])
            joined[self._home[item]] = None
        largest = max(joined, key=lambda own: (len(own.blocks[0].items), len(own.blocks)))
        self._components[largest] = None
        for other in joined:
            if other is not largest:
                largest.blocks += other.blocks
                largest.clashes += other.clashes
                largest.cuts += other.cuts
                largest.lower += other.lower
                self._home.update(dict.fromkeys(other.items(), largest))
                self._components.pop(other, None)
        largest.clashes.append(clash)
        largest.dropped, largest.branchings = None, -1

    def solve(self, repair: Iterable[int], branchings: int, report: Report) -> Steps[set[int]]:
        """Returns the best set that it finds with so many branchings for each component.

        `repair` is what a valid repair drops. That is preferred wherever nothing is cheaper.
        """
        clashes = list(self._conflicts.clashes)
        for clash in paced(clashes[self._clashes_seen :]):
            self._add(clash)
        self._clashes_seen = len(clashes)
        given, cost = defaultdict(list), partial(self._conflicts.cost, weights=self._weights)
        for item in sorted(repair):
            if item in self._home:
                given[self._home[item]].append(item)
        total, result = self.lower, set[int]()

        def raise_lower(own: _Component, bound: int) -> None:
            nonlocal total
            if bound > own.lower:
                total, own.lower = total + bound - own.lower, bound
                report(total)

        for own in sorted(self._components, key=lambda own: len(given[own])):
            if own.dropped is None or cost(given[own]) <= cost(own.dropped):
                own.dropped = given[own]
            if own.lower < cost(own.dropped) and own.branchings < branchings:
                checkpoint()
                problem, keep = own.problem(self._conflicts, self._weights)
                solver = BranchAndBound(branchings)
                on_bound = partial(raise_lower, own)
                limit = own.lower
                while limit == own.lower < cost(own.dropped):
                    limit = _aim(own.lower, cost(own.dropped), branchings)
                    solver.lasting_cuts = []
                    found = yield from solver.solve_given(problem, keep, 0, limit, on_bound)
                    on_bound(found.lower)
                    own.branchings, own.cuts = branchings, solver.lasting_cuts or own.cuts
                    own.dropped = own.dropped if found.dropped is None else found.dropped
                yield 100 + 20 * len(problem.weights)
            result.update(own.dropped)
        return result


def _aim(lower: int, cost: int, branchings: int) -> int:
    """Branching proves nothing until it is done, so a stubborn wide gap is closed in halves."""
    is_stubborn = branchings >= _MANY_BRANCHINGS and cost - lower > _WIDE_GAP * cost
    return (lower + cost + 1) // 2 if is_stubborn else cost
