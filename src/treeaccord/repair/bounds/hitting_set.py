"""A cheapest set of items that hits all the known conflicts. No repair can cost less.

Items that no chain of conflicts connects are solved apart, and such a *component* is solved again
only if it has gained a conflict. So the work follows the conflicts, not the size of the trees.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from ...limits import checkpoint, paced
from ...trees.topology import Weights
from .._bits import bits_of
from ..conflicts import Block, Clash, Conflicts
from ..work import Steps
from .branch_and_bound import BranchAndBound, Report
from .problem import Cut, Problem

_MANY_BRANCHINGS = 100
_WIDE_GAP = 0.005
"""As a part of the cost."""


def more_branchings(branchings: int) -> int:
    """The next budget: 0, 8, 40, 168 and so on."""
    return 4 * branchings + 8


@dataclass(eq=False)
class _Component:
    """Items that conflicts connect, with what is known of their cheapest hitting set."""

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
        """The component with its items numbered from 0, and the set of the protected ones."""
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
    """The solver. Make it once the blocks are known; clashes may be added at any time."""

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
        given = defaultdict(list)
        for item in sorted(repair):
            if item in self._home:
                given[self._home[item]].append(item)
        total, result = self.lower, set[int]()

        def raise_lower(component: _Component, bound: int) -> None:
            nonlocal total
            if bound > component.lower:
                total += bound - component.lower
                component.lower = bound
                report(total)

        for component in sorted(self._components, key=lambda own: len(given[own])):
            ours, theirs = component.dropped, given[component]
            if ours is None or self._cost(theirs) <= self._cost(ours):
                component.dropped = ours = theirs
            if component.lower < self._cost(ours) and component.branchings < branchings:
                ours = yield from self._solve(component, ours, branchings, raise_lower)
                component.dropped, component.branchings = ours, branchings
            result.update(ours)
        return result

    def _cost(self, dropped: list[int]) -> int:
        return self._conflicts.cost(dropped, self._weights)

    def _solve(
        self,
        component: _Component,
        dropped: list[int],
        branchings: int,
        raise_lower: Callable[[_Component, int], None],
    ) -> Steps[list[int]]:
        """The cheapest set for one component that it finds, which may be the one that is given."""
        checkpoint()
        problem, keep = component.problem(self._conflicts, self._weights)
        solver, report = BranchAndBound(branchings), partial(raise_lower, component)
        # While each aim is proved out of reach, it goes on to a higher one.
        aim = component.lower
        while aim == component.lower < self._cost(dropped):
            aim = _aim(component.lower, self._cost(dropped), branchings)
            solver.lasting_cuts = []
            found = yield from solver.solve_given(problem, keep, 0, aim, report)
            report(found.lower)
            component.cuts = solver.lasting_cuts or component.cuts
            if found.dropped is not None:
                dropped = found.dropped
        return dropped


def _aim(lower: int, cost: int, branchings: int) -> int:
    """Branching proves nothing until it is done, so a stubborn wide gap is closed in halves."""
    is_stubborn = branchings >= _MANY_BRANCHINGS and cost - lower > _WIDE_GAP * cost
    return (lower + cost + 1) // 2 if is_stubborn else cost
