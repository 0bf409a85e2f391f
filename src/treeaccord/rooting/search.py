"""The search for roots under which BUILD succeeds.

Rooting a supertree roots every input, so unrooted trees are compatible exactly when each can be
given a root such that BUILD succeeds. The supertree is rooted at the *pivot*, the taxon in most
trees, which fixes the roots of those trees. The solver proposes the others. Each time BUILD is
stuck, a witness yields a clause that rules out a whole region of rootings.

Trees join in waves of growing size. The supertree of one wave gives good guesses for the roots of
the next, and a conflict among the early trees ends the search before the others are looked at.

A tree that the last supertree fits stays out. It would add nothing but suspects: a clause blames a
badly rooted tree together with some others, and the solver may move any of them. Among thousands of
well rooted trees it would try one after another, and each try is a round.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice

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
_JOINED_PER_EXTRA_TREE = 8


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
        self._waiting = dict.fromkeys(_in_order_of_joining(self._trees, self._pivot))
        self._joined: list[int] = []
        self._roots: list[Root] = []
        """One for each tree that has joined."""
        self._blamed_trees: set[int] = set()
        self._blamed_taxa = {self._pivot}
        self.rounds = 0
        self._admit(list(islice(self._waiting, _wave_end(0, len(trees)))), None)

    @cached_property
    def _solver(self) -> Solver:
        return Solver()

    def _admit(self, indices: list[int], guide: Restrictor | None) -> None:
        for index in indices:
            checkpoint()
            tree = self._trees[index]
            fixed = Root.at_taxon(tree, self._pivot)
            self._roots.append(fixed or Root(tree, guess_place(tree, guide, self._strict)))
            self._joined.append(index)
            del self._waiting[index]

    def _next_wave(self, supertree: Restrictor) -> list[int]:
        """Waiting trees that the supertree does not fit. If there are none, it fits them all."""
        most = _wave_end(len(self._joined), len(self._trees)) - len(self._joined)
        misfits = []
        for index in self._waiting:
            checkpoint()
            if not displays(supertree, self._trees[index], self._strict):
                misfits.append(index)
                if len(misfits) == most:
                    break
        if not misfits:
            return []
        # Each wave reads all the trees, so a few that fit come along to keep the waves few.
        extra = islice(self._waiting, len(self._joined) // _JOINED_PER_EXTRA_TREE)
        return list(dict.fromkeys([*misfits, *extra]))

    def step(self) -> Decision | None:
        """Run BUILD, and then admit more trees or move some roots. None while it is undecided."""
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
            if not (wave := self._next_wave(guide)):
                return Fit(tidy(supertree)[0].relabel(self._original))
            self._admit(wave, guide)
            return None
        if self._learn(build) and self._solver.solve():
            model = self._solver.model()
            for root in self._roots:
                root.follow(model, self._strict)
            return None
        taxa = sorted(self._original[taxon] for taxon in self._blamed_taxa)
        return NoFit(Suspects(sorted(self._joined[i] for i in self._blamed_trees), taxa))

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


def _in_order_of_joining(trees: Sequence[Topology], pivot: int) -> list[int]:
    """Trees with the pivot go first, and large ones before small ones."""
    return sorted(
        range(len(trees)), key=lambda at: (trees[at].leaf_of(pivot) is None, -trees[at].size)
    )


def _wave_end(joined: int, total: int) -> int:
    """How many trees may have joined after the next wave. The last wave ends at the total."""
    end = total
    while end > 2 and (smaller := max(2, end // _WAVE_GROWTH)) > joined:
        end = smaller
    return end


def decide(trees: Sequence[Topology], strict: bool, tally: Tally) -> Decision:
    """The rooting engine."""
    search = Search(trees, strict, tally)
    while (decision := search.step()) is None:
        pass
    return decision
