"""Where one tree's root may be, as SAT variables that are made only when a clause needs them.

A *place* is ``2v`` for the middle of the branch above node v, and ``2v + 1`` for v itself. In
preorder, the places at or below one form a range. A variable says whether the root is in that
range. Two ranges are nested or apart, so binary clauses keep a tree's variables consistent.

For compatibility a root on a node says less than one on a branch next to it, so nodes suffice.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from functools import cached_property
from typing import TYPE_CHECKING

from ..trees.topology import Ints, Topology, rooted_at

if TYPE_CHECKING:
    from ..sat import Solver


def on_branch(node: int) -> int:
    return 2 * node


def at_node(node: int) -> int:
    return 2 * node + 1


class Root:
    """The root of one tree: its present place, and the variables that move it."""

    def __init__(self, tree: Topology, place: int, *, fixed: bool = False) -> None:
        self.tree = tree
        self.fixed = fixed
        self.place = self._guess = place
        self._rooted: tuple[Topology, Ints] | None = None
        self._tops: list[int] = []
        self._literal: dict[int, int] = {}

    @classmethod
    def at_taxon(cls, tree: Topology, taxon: int) -> Root | None:
        """A root that is fixed next to a taxon, if the tree has it."""
        leaf = tree.leaf_of(taxon)
        return None if leaf is None else cls(tree, on_branch(leaf), fixed=True)

    @cached_property
    def _ends(self) -> Ints:
        return self.tree.ends()

    def _holds(self, top: int, place: int) -> bool:
        return top <= place < on_branch(self._ends[top // 2])

    def rooted(self) -> tuple[Topology, Ints]:
        if self._rooted is None:
            self._rooted = rooted_at(self.tree, self.place // 2, on_branch=self.place % 2 == 0)
        return self._rooted

    def beyond(self, node: int, strict: bool, with_branch: bool, solver: Solver) -> int:
        """The literal for "the root is in the subtree of this node of the rooted tree".

        With `with_branch`, the middle of the branch above the node counts as inside.
        """
        rooted, origin = self.rooted()
        own, above = origin[node], origin[rooted.parent[node]]
        lower = self.place // 2 if above == self.tree.size else max(own, above)
        if lower == own:
            leaves_branch_out = strict and not with_branch
            return self._inside(at_node(lower) if leaves_branch_out else on_branch(lower), solver)
        # The node's subtree is all but that of `lower`, in the tree as it is numbered.
        takes_branch_in = strict and with_branch
        return -self._inside(at_node(lower) if takes_branch_in else on_branch(lower), solver)

    def _inside(self, top: int, solver: Solver) -> int:
        if top not in self._literal:
            # False always stands for the guess, so that the solver strays only when it must.
            variable = solver.new_variable()
            solver.prefer([-variable])
            self._literal[top] = -variable if self._holds(top, self._guess) else variable
            self._link(top, solver)
            insort(self._tops, top)
        return self._literal[top]

    def _link(self, top: int, solver: Solver) -> None:
        """Tie a new variable to the nearest range around it, and the largest in or beside it."""
        tops, literal = self._tops, self._literal
        earlier = reversed(tops[: bisect_left(tops, top)])
        around = next((other for other in earlier if self._holds(other, top)), None)
        at, stop = 0, len(tops)
        if around is not None:
            solver.add([-literal[top], literal[around]])
            at, stop = bisect_left(tops, around) + 1, self._after(around)
        while at < stop:
            other = tops[at]
            solver.add(
                [-literal[other], literal[top] if self._holds(top, other) else -literal[top]]
            )
            at = self._after(other)

    def _after(self, top: int) -> int:
        return bisect_left(self._tops, on_branch(self._ends[top // 2]))

    def follow(self, model: list[int], strict: bool) -> None:
        """Move to the place nearest the guess that the model allows."""
        place, literal = self._guess, self._literal
        chosen = [top for top in self._tops if model[abs(literal[top]) - 1] == literal[top]]
        deepest = chosen[-1] if chosen else -1
        if chosen and not self._holds(deepest, place):
            place = deepest if strict else deepest + 1
        else:
            barred = (top for top in self._tops if top > deepest and self._holds(top, place))
            if (top := next(barred, None)) is not None:
                place = top - 1 if top % 2 else at_node(self.tree.parent[top // 2])
        if place != self.place:
            self.place, self._rooted = place, None
