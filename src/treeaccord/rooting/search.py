"""The search for roots under which BUILD succeeds.

Rooting a supertree roots every input, so unrooted trees are compatible exactly when each can be
given a root such that BUILD succeeds. The supertree is rooted at the *pivot*, the taxon in most
trees, which fixes the roots of those trees. The solver proposes the others. Each time BUILD is
stuck, a witness yields a clause that rules out a whole region of rootings.

Trees join in waves of growing size. The supertree of one wave gives good guesses for the roots of
the next, and a conflict among the early trees ends the search before the others are looked at.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ..engine import Decision, Fit, NoFit, Suspects, Tally
from ..limits import checkpoint
from ..sat import Solver
from ..trees.splits import Restrictor, displays
from ..trees.topology import Topology, occurrences, renumber, rooted_tree, tidy
from ._build import Build
from .guess import guess_place
from .lessons import lessons
from .roots import Root

_WAVE_GROWTH = 8


class Search:
    """A search that can be paused: each :meth:`step` is one run of BUILD.

    The trees have three or more taxa each.
    """

    def __init__(self, trees: Sequence[Topology], strict: bool, tally: Tally) -> None:
        self._trees, self._original = renumber(trees)
        self._strict = strict and not all(tree.is_binary() for tree in trees)
        self._tally = tally
        counts = occurrences(self._trees)
        self._pivot = counts.index(max(counts))
        self._order: list[int] = []
        self._roots: list[Root] = []
        self._blamed_trees: set[int] = set()
        self._blamed_taxa = {self._pivot}
        self.rounds = 0
        self._waves = self._plan_waves()
        self._admit(None)

    @cached_property
    def _solver(self) -> Solver:
        return Solver()

    def _plan_waves(self) -> Iterator[list[int]]:
        """Trees with the pivot go first, and large ones before small ones."""
        self._order = sorted(
            range(len(self._trees)),
            key=lambda i: (self._trees[i].leaf_of(self._pivot) is None, -self._trees[i].size),
        )
        ends = [len(self._order)]
        while ends[-1] > 2:
            ends.append(max(2, ends[-1] // _WAVE_GROWTH))
        for end in reversed(ends):
            yield self._order[len(self._roots) : end]

    def _admit(self, guide: Restrictor | None) -> None:
        for index in next(self._waves):
            checkpoint()
            tree = self._trees[index]
            fixed = Root.at_taxon(tree, self._pivot)
            self._roots.append(fixed or Root(tree, guess_place(tree, guide, self._strict)))

    def step(self) -> Decision | None:
        self.rounds += 1
        self._tally.rounds += 1
        checkpoint(
            f"rooting {len(self._roots):,} of {len(self._trees):,} trees: round {self.rounds}"
        )
        rooted = [root.rooted()[0] for root in self._roots]
        build = Build(rooted, len(self._original), self._strict)
        if not build.stuck:
            supertree = rooted_tree(*build.supertree())
            guide = Restrictor(supertree)
            if self._fits_the_rest(guide):
                return Fit(tidy(supertree)[0].relabel(self._original))
            self._admit(guide)
            return None
        if self._learn(build) and self._solver.solve():
            model = self._solver.model()
            for root in self._roots:
                root.follow(model, self._strict)
            return None
        taxa = sorted(self._original[taxon] for taxon in self._blamed_taxa)
        return NoFit(Suspects(sorted(self._order[i] for i in self._blamed_trees), taxa))

    def _fits_the_rest(self, supertree: Restrictor) -> bool:
        """Where trees overlap a lot, an early wave says all that the others do."""
        if supertree.tree.leaf_count() < len(self._original):
            return False
        for index in self._order[len(self._roots) :]:
            checkpoint()
            if not displays(supertree, self._trees[index], self._strict):
                return False
        return True

    def _learn(self, build: Build) -> bool:
        """Add clauses against the present roots. False if the fixed trees clash by themselves."""
        for lesson in lessons(build, len(self._original), self.rounds):
            clause = {
                self._roots[tree].beyond(node, self._strict, with_branch, self._solver)
                for tree, node, with_branch in lesson.nodes
                if not self._roots[tree].fixed
            }
            if not clause:
                self._blamed_trees, self._blamed_taxa = lesson.trees, {self._pivot, *lesson.taxa}
                return False
            self._solver.add(sorted(clause))
            self._tally.clauses += 1
            self._blamed_trees |= lesson.trees
            self._blamed_taxa.update(lesson.taxa)
        return True


def decide(trees: Sequence[Topology], strict: bool, tally: Tally) -> Decision:
    """The rooting engine."""
    search = Search(trees, strict, tally)
    while (decision := search.step()) is None:
        pass
    return decision
