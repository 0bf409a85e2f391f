"""The stand of some compatible trees: all their binary supertrees."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random

from ..errors import LimitError
from ..limits import checkpoint, without_cycle_collection
from ..reduce import Reduced
from ..reduce.implied import drop_implied
from ..reduce.merge import merge_pairs
from ..reduce.repeats import drop_repeats
from ..trees.splits import Restrictor, displays
from ..trees.topology import Topology, ints, inverse, occurrences, rooted_at, star, without_outgroup
from ..verify.display import require_supertree
from .counting import MAX_BYTES, TAXA_PER_BYTE, Counter, Inputs
from .family import Clades, Family, Leaf, tree_at
from .sides import Unrooted

# These rules leave the set of supertrees as it is.
_RULES = (drop_repeats, drop_implied, merge_pairs)
_REDUCTION = 1_500_000  # In nodes.


class Stand:
    """All binary supertrees: at first one supertree's refinements, until :meth:`complete`.

    Inside, the taxa are numbered as that supertree has them from left to right when rooted at the
    pivot, which comes last.
    """

    def __init__(self, trees: Sequence[Topology], supertree: Topology, pivot: int | None = None):
        self._given, self._supertree = trees, supertree
        self.trees = Reduced(trees, strict=False, work=_REDUCTION, rules=_RULES).trees
        # One tree with all the taxa, or none at all, leaves only its polytomies open.
        is_plain = [tree.leaf_count() for tree in self.trees] in ([], [supertree.leaf_count()])
        if is_plain and supertree.split_count() > sum(tree.split_count() for tree in self.trees):
            self._supertree = supertree = self.trees[0] if self.trees else star(supertree.leaves())
        self.exact = supertree.leaf_count() < 4
        if self.exact:
            self.family: Family = Leaf(0)
            return
        if pivot is None:
            counts = occurrences(self.trees or [supertree])
            pivot = counts.index(max(counts))
        rooted, _ = rooted_at(supertree, supertree.taxon.index(pivot), on_branch=True)
        shape = without_outgroup(rooted)
        self._original = shape.leaves() + ints([pivot])
        self._number = inverse(self._original, len(self._original))
        self._member = shape.relabel(self._number)
        self.family = self._refinements({})
        self.exact = is_plain

    def _refinements(self, counted: dict[int, Family]) -> Family:
        """The member's refinements, with all that is allowed below the nodes that are counted."""
        families: dict[int, Family] = {}
        children = self._member.children()
        for node in reversed(range(self._member.size)):
            parts = [families.pop(child) for child in children[node]]
            taxon = self._member.taxon[node]
            families[node] = counted.get(node) or (Clades(parts) if parts else Leaf(taxon))
        return families[0]

    def complete(self, enough: int | None = None) -> None:
        """Find all the trees, or stop once there are `enough`.

        At a limit it raises `LimitError`, and the stand holds what was found by then.
        """
        if self.exact or (enough is not None and self.family.count >= enough):
            return
        bits = sum(tree.size for tree in self.trees) * len(self._original) // 2  # On average.
        if bits // TAXA_PER_BYTE > MAX_BYTES:
            raise LimitError("the trees are too large for the memory budget for counting")
        counted: dict[int, Family] = {}
        try:
            with without_cycle_collection():
                for node, family in self._count_clades():
                    counted[node] = family
                    if enough is not None and family.count >= enough:
                        break
        finally:
            self.exact = 0 in counted
            self.family = counted[0] if self.exact else self._refinements(counted)

    def _count_clades(self) -> Iterator[tuple[int, Family]]:
        """The member's clades from the leaves up, so that a limit leaves a good lower bound."""
        whole = []
        for tree in self.trees:
            checkpoint()
            whole.append(Unrooted(tree.relabel(self._number)))
        member, counter = Unrooted(self._member), Counter(whole, len(self._original) - 1)
        todo = [(0, Inputs([], whole).on(member.taxa), False)]
        while todo:
            node, inputs, is_ready = todo.pop()
            if is_ready:
                yield node, counter.family(member.below[node], inputs)
                continue
            todo.append((node, inputs, True))
            for child in member.children[node]:
                if member.children[child]:
                    todo.append((child, inputs.on(member.below[child]), False))

    def tree(self, number: int) -> Topology:
        """The tree with this number, verified."""
        checkpoint()
        tree = self._supertree
        if tree.leaf_count() > 3:
            found = tree_at(self.family, number, len(self._original) - 1)
            tree = found.relabel(self._original)
        require_supertree(tree, self._given, strict=False)
        return tree

    def __iter__(self) -> Iterator[Topology]:
        """Each tree once. Those that are known without counting come first."""
        yield from map(self.tree, range(self.family.count))
        if self.exact:
            return
        self.complete()
        for tree in map(self.tree, range(self.family.count)):
            if not displays(Restrictor(tree), self._supertree, strict=False):
                yield tree

    def sample(self, rng: Random) -> Topology:
        self.complete()
        return self.tree(rng.randrange(self.family.count))

    def cluster(self, side: Iterable[int]) -> int:
        """A split's side without the pivot, as a bit set in the family's numbering."""
        bits = sum(1 << self._number[taxon] for taxon in side)
        return min(bits, bits ^ (1 << len(self._original)) - 1)
