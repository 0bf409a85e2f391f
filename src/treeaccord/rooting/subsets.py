"""The rooting search on many subsets of one small instance, as shrinking a conflict needs.

A clause holds whenever the trees and taxa of its witness are there. So each clause names them, by
variables that are assumed true or false, and what one subset teaches serves the others.
"""

from collections.abc import Sequence

from ..engine import Suspects
from ..errors import LimitError
from ..limits import checkpoint
from ..sat import Solver
from ..trees.splits import Restrictor
from ..trees.topology import Ints, Topology, ints, occurrences, renumber
from ._build import Build
from .lessons import Lesson, lessons
from .roots import Root, at_node


class Subsets:
    """Decides subsets that have the taxon `pivot`, of trees with three or more taxa each."""

    def __init__(self, trees: Sequence[Topology], strict: bool) -> None:
        shapes, self._original = renumber(trees)
        self._strict = strict and not all(tree.is_binary() for tree in trees)
        counts = occurrences(shapes)
        self._pivot = counts.index(max(counts))
        self.pivot = self._original[self._pivot]
        self._roots = [
            Root.at_taxon(tree, self._pivot) or Root(tree, at_node(0)) for tree in shapes
        ]
        self._solver = Solver()
        self._tree_in = [self._solver.new_variable() for _ in shapes]
        self._taxon_in = [self._solver.new_variable() for _ in self._original]
        self._restrictors: dict[tuple[int, int], Restrictor] = {}

    def conflict(self, trees: list[int], taxa: list[int], max_rounds: int) -> Suspects | None:
        """Suspects among these trees and taxa, or None if they fit together."""
        wanted, chosen = set(taxa), set(trees)
        present = ints(own for own, taxon in enumerate(self._original) if taxon in wanted)
        assumed = [own if at in chosen else -own for at, own in enumerate(self._tree_in)]
        assumed += [
            own if taxon in wanted else -own
            for own, taxon in zip(self._taxon_in, self._original, strict=True)
        ]
        induced: dict[tuple[int, int], tuple[Topology, Ints]] = {}
        for rounds in range(1, max_rounds + 1):
            checkpoint()
            if not self._solver.solve(assumed):
                return self._suspects(self._solver.core())
            model, views = self._solver.model(), []
            for at in trees:
                self._roots[at].follow(model, self._strict)
                if (key := (at, self._roots[at].place)) not in induced:
                    induced[key] = self._restrictor(key).induce(present)
                if induced[key][0].size > 3:
                    views.append((at, *induced[key]))
            build = Build([shape for _, shape, _ in views], len(self._original), self._strict)
            if not build.stuck:
                return None
            for lesson in lessons(build, len(self._original), rounds):
                self._learn(lesson, views)
        raise LimitError("the rooting search's budget was used up")

    def _restrictor(self, key: tuple[int, int]) -> Restrictor:
        if key not in self._restrictors:
            self._restrictors[key] = Restrictor(self._roots[key[0]].rooted()[0])
        return self._restrictors[key]

    def _learn(self, lesson: Lesson, views: list[tuple[int, Topology, Ints]]) -> None:
        """Add a clause: one of the lesson's trees or taxa is absent, or one of its roots moves."""
        clause = {-self._taxon_in[taxon] for taxon in lesson.taxa}
        for tree, small_node, with_branch in lesson.nodes:
            at, shape, origin = views[tree]
            root, node = self._roots[at], origin[small_node]
            clause.add(-self._tree_in[at])
            # A branch of the restricted tree is a path, and a root anywhere on it is far enough.
            parent = root.rooted()[0].parent
            while with_branch and parent[node] != origin[shape.parent[small_node]]:
                node = parent[node]
            if not root.fixed:
                clause.add(root.beyond(node, self._strict, with_branch, self._solver))
        self._solver.add(sorted(clause))

    def _suspects(self, core: set[int]) -> Suspects:
        taxa = {t for t, own in zip(self._original, self._taxon_in, strict=True) if own in core}
        trees = [at for at, own in enumerate(self._tree_in) if own in core]
        return Suspects(trees, sorted(taxa | {self.pivot}))
