"""The supertrees of least cost, as a set whose forced branches can be found."""

from collections.abc import Sequence
from random import Random

from ...forced.polytomies import Polytomies
from ...forced.supertrees import Supertrees
from ...trees.splits import crossed_splits, lost_branches
from ...trees.topology import Topology, Weights, tidy, weights_of
from ..drops._splits import moved
from ..search import search
from ..terms import Terms
from ..workspace import side_problem

Weighted = tuple[Topology, Weights]


class LeastSupertrees(Supertrees):
    """The example is one of them. The terms's trees are `inputs`."""

    def __init__(
        self,
        example: Topology,
        necessary: Sequence[Topology],
        sufficient: Sequence[Topology],
        inputs: Sequence[Topology],
        terms: Terms,
    ) -> None:
        super().__init__(example, necessary)
        self.sufficient = [example] if terms.strict else sufficient
        self.strict, self._inputs, self._terms = terms.strict, inputs, terms

    @property
    def falls_into_pieces(self) -> bool:
        return False

    def member_with(self, quartet: Topology) -> Topology | None:
        """If neither quick test tells, repair again with the quartet as a tree that must stay."""
        if found := self._supertree_of([*self.sufficient, quartet]):
            return found
        if super().member_with(quartet) is None:
            return None
        terms, count = self._terms, len(self._inputs)
        terms = terms._replace(
            weights=[*terms.weights, weights_of([0]) * quartet.size],
            trees={*terms.trees, count},
            taxa={*terms.taxa, *quartet.leaves()},
            tree_weights=[*(terms.tree_weights or [1] * count), 0],
        )
        if (other := side_problem([*self._inputs, quartet], terms, Random(0))) is None:
            return None
        best = other.best
        least = best.repair_by(other.drops.shared.narrowed(self.example))
        for _ in search(other):
            if best.repair.losses == least.losses or (best.lower > least.cost):
                break
        if best.repair.losses != least.losses:
            return None
        return self.completed(other.drops.lift(best.repair.supertree).supertree)


class LeastBranches(LeastSupertrees):
    """The cost of branches is a sum over the polytomies that forced branches leave."""

    def __init__(
        self, example: Topology, safe: Sequence[Topology], loose: list[Weighted], ranked: bool
    ) -> None:
        """`safe` has the branches that no least repair drops, and `loose` the others, by rank."""
        trees = [tree for tree, _ in loose]
        kept = [tidy(*pair)[0] for pair in zip(trees, lost_branches(example, trees), strict=True)]
        weights = [weights_of([0]) * tree.size for tree in safe] + [own for _, own in loose]
        terms = Terms("branches", False, weights, set(range(len(safe))), set(), (), ranked)
        super().__init__(example, safe, [*safe, *kept], [*safe, *trees], terms)
        self._loose = loose

    @property
    def falls_into_pieces(self) -> bool:
        return not self.hidden

    def _cut(self, polytomies: Polytomies, examples: dict[int, Topology]) -> dict[int, Supertrees]:
        pieces, loose = super()._cut(polytomies, examples), dict[int, list[Weighted]]()
        for tree, weights in self._loose:
            # What crosses a forced branch is lost in any case.
            forced = tidy(polytomies.restrictor.induce(tree.taxon)[0])[0]
            for node, small, sums in polytomies.cut(
                *without((tree, weights), crossed_splits(tree, forced))
            ):
                loose.setdefault(node, []).append((small, sums))
        return pieces | {
            node: LeastBranches(examples[node], pieces[node].necessary, own, self._terms.ranked)
            for node, own in loose.items()
        }


def without(weighted: Weighted, branches: Sequence[int]) -> Weighted:
    tree, image = tidy(weighted[0], branches)
    return tree, moved(weighted[1], image, tree.taxon)
