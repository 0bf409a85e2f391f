"""Decides small sets of trees straight from the definitions, to confirm conflicts.

A tree displays another if it has all of its resolved quartets, and agrees with it if it also
leaves the others unresolved. A supertree, hung from one taxon, is a set of rooted triples ab|c in
which ab|c excludes ac|b, and implies ab|d or ad|c. A SAT solver looks for such a set. That takes
n^4 clauses, so it is for conflicts and not for whole inputs.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, permutations

from ..errors import LimitError
from ..limits import checkpoint
from ..sat import Solver
from ..trees.topology import Topology, taxa_of

MAX_TAXA = 40
MAX_QUARTETS = 500_000
_MAX_CONFLICTS = 300_000

Quartet = tuple[int, int, int, int]


def _quartets(tree: Topology) -> Iterator[tuple[Quartet, bool]]:
    """Each four taxa, and whether the tree resolves them: then as first pair against second."""
    above: dict[int, set[int]] = {}
    for leaf, taxon in enumerate(tree.taxon):
        node = leaf
        while taxon >= 0 and node >= 0:
            above.setdefault(taxon, set()).add(node)
            node = tree.parent[node]
    distance = {(a, b): len(above[a] ^ above[b]) for a, b in combinations(sorted(above), 2)}
    for a, b, c, d in combinations(sorted(above), 4):
        # The four-point condition: the pairing with the shortest paths is the tree's own.
        best, second, _ = sorted(
            (distance[pairing[:2]] + distance[pairing[2:]], pairing)
            for pairing in ((a, b, c, d), (a, c, b, d), (a, d, b, c))
        )
        yield best[1], best[0] < second[0]


class Judge:
    """Says whether some trees have a supertree, also without one tree or one taxon."""

    def __init__(self, trees: Sequence[Topology], strict: bool) -> None:
        self._taxa = taxa_of(trees)
        if len(self._taxa) > MAX_TAXA:
            raise LimitError(f"it has more than {MAX_TAXA} taxa")
        if sum(tree.leaf_count() ** 4 // 24 for tree in trees) > MAX_QUARTETS:
            raise LimitError(f"its trees have more than {MAX_QUARTETS:,} quartets")
        self._demands = [
            (index, quartet, resolved)
            for index, tree in enumerate(trees)
            for quartet, resolved in _quartets(tree)
            if resolved or strict
        ]
        self._tree_count = len(trees)

    def fits(self, *, without_tree: int | None = None, without_taxon: int | None = None) -> bool:
        """Is there a supertree? Raises `LimitError` if that is too hard to tell."""
        asked: dict[frozenset[int], tuple[Quartet, bool]] = {}
        for index, quartet, resolved in self._demands:
            if index != without_tree and without_taxon not in quartet:
                demand = (quartet, resolved)
                if asked.setdefault(frozenset(quartet), demand) != demand:
                    return False
        solver, tree_in, taxon_in = self._formula
        present = [literal for index, literal in enumerate(tree_in) if index != without_tree]
        present += [literal for taxon, literal in taxon_in.items() if taxon != without_taxon]
        return solver.solve(present, max_conflicts=_MAX_CONFLICTS)

    @cached_property
    def _formula(self) -> tuple[Solver, list[int], dict[int, int]]:
        """The solver, and for each tree and each taxon a variable that switches it on."""
        solver = Solver()
        tree_in = [solver.new_variable() for _ in range(self._tree_count)]
        taxon_in = {taxon: solver.new_variable() for taxon in self._taxa}
        hung, top = self._taxa[:-1], self._taxa[-1:]
        triple: dict[tuple[int, int, int], int] = {}
        for a, b, c in permutations(hung, 3):
            triple[a, b, c] = triple.get((b, a, c)) or solver.new_variable()
        solver.add_all([-triple[a, b, c], -triple[a, c, b]] for a, b, c in permutations(hung, 3))
        solver.add_all(
            [-triple[a, b, c], triple[a, b, d], triple[a, d, c]]
            for a, b, c, d in permutations(hung, 4)
        )

        def ways(a: int, b: int, c: int, d: int) -> list[list[int]]:
            """ab|cd holds when all the triples of one of these lists do."""
            found = []
            for pair, others in (((a, b), (c, d)), ((c, d), (a, b))):
                if top[0] not in pair:
                    found.append([triple[*pair, other] for other in others if other != top[0]])
            return found

        for index, (a, b, c, d), resolved in self._demands:
            checkpoint()
            unless = [-tree_in[index], *(-taxon_in[taxon] for taxon in (a, b, c, d))]
            if resolved:
                options = ways(a, b, c, d)
                solver.add_all([*unless, x, y] for x in options[0] for y in options[-1])
            else:
                options = ways(a, b, c, d) + ways(a, c, b, d) + ways(a, d, b, c)
                solver.add_all([*unless, *(-x for x in option)] for option in options)
        return solver, tree_in, taxon_in
