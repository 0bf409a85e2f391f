"""Builds the family of all binary trees on a cluster that the inputs allow.

The supertree is rooted at a pivot taxon, and a *cluster* is the taxa below one of its nodes. An
input with taxa both in and outside the cluster is *cut*, and so rooted: its largest sides within
the cluster may not be split. An input that lies wholly in the cluster stays unrooted until a split
cuts it, so no rooting is counted twice. What a cluster allows depends on its taxa alone, and each
is worked out once.

Its trees are those of each allowed split into two clusters. Three shortcuts avoid 2^m splits: taxa
that no input constrains go anywhere; the clades of an input that has all the taxa go in any order;
and of taxa that no input tells apart, only the number on each side matters.
"""

from collections.abc import Generator, Sequence
from typing import NamedTuple

from ..errors import LimitError
from ..limits import checkpoint
from .family import EMPTY, Choice, Clades, Family, Leaf, Loose, Option
from .rootable import Rootable
from .sides import Side, Unrooted
from .splitting import members, parts_of, set_twins_aside, splits

MAX_BYTES = 2 * 2**30
"""A rough budget for the bit sets of the trees, and another for the clusters."""

TAXA_PER_BYTE = 7  # In a bit set, as Python keeps 30 bits in four bytes.
_CLUSTER_BYTES = 500
_OPTION_BYTES = 150


class Inputs(NamedTuple):
    """The inputs that still say something about a cluster."""

    cut: list[list[Side]]
    whole: list[Unrooted]

    def on(self, cluster: int) -> "Inputs":
        """What is left of them for an allowed cluster within the present one."""
        cut, whole = [], []
        narrowed = [[side for side in sides if side.taxa & cluster] for sides in self.cut]
        for tree in self.whole:
            if not tree.taxa & ~cluster:
                whole.append(tree)
            elif tree.taxa & cluster:
                narrowed.append(tree.within(cluster, ~cluster) or [])
        for sides in narrowed:
            while len(sides) == 1:
                sides = [side for side in sides[0].children if side.taxa & cluster]
            if any(side.children for side in sides):
                cut.append(sides)
        return Inputs(cut, whole)


_Work = Generator[tuple[int, Inputs], Family, Family]


class Counter:
    """Works out and remembers the family of each cluster. The pivot is the highest taxon."""

    def __init__(self, trees: Sequence[Unrooted], pivot: int) -> None:
        self._rootable = Rootable(trees, pivot)
        self._known: dict[int, Family] = {}
        self._bytes, self._set_bytes = 0, pivot // TAXA_PER_BYTE

    def family(self, cluster: int, inputs: Inputs) -> Family:
        """All the allowed trees on a cluster, given the inputs of it or of one around it."""
        stack: list[tuple[int, _Work]] = []
        request: tuple[int, Inputs] | None = (cluster, inputs)
        answer = EMPTY
        while request is not None or stack:
            try:
                if request is None:
                    request = stack[-1][1].send(answer)
                elif request[0] in self._known:
                    answer, request = self._known[request[0]], None
                else:
                    stack.append((request[0], self._work_out(*request)))
                    request = next(stack[-1][1])
            except StopIteration as done:
                answer = self._known[stack.pop()[0]] = done.value
                request = None
                if answer is EMPTY:
                    self._rootable.dead_ends += 1
                self._spend(_CLUSTER_BYTES + self._set_bytes)
        return answer

    def _spend(self, size: int) -> None:
        self._bytes += size
        if self._bytes > MAX_BYTES:
            raise LimitError("the memory budget for counting was reached")

    def _work_out(self, cluster: int, around: Inputs) -> _Work:
        """One cluster's family. It asks for others by yielding: trees are too deep to recurse."""
        if cluster.bit_count() <= 1:
            return Leaf(cluster.bit_length() - 1)
        checkpoint(f"counting: {len(self._known):,} clusters")
        inputs = around.on(cluster)
        covers = [sum([side.taxa for side in sides]) for sides in inputs.cut]
        bound = 0
        for taxa in (*covers, *(tree.taxa for tree in inputs.whole)):
            bound |= taxa
        if bound != cluster:
            bound = bound or cluster & -cluster  # If no taxon is bound, start from the lowest.
            base = yield bound, inputs
            return Loose(base, members(cluster ^ bound)) if base.count else EMPTY

        parts = parts_of(cluster, inputs.cut)
        if len(parts) == 1:
            return EMPTY
        if _are_clades(parts, cluster, covers, inputs):
            families = []
            for part in parts:
                families.append((yield part, inputs))
            return Clades(families) if all(own.count for own in families) else EMPTY

        parts, twins = set_twins_aside(parts, covers, inputs.whole)
        options = []
        for left, shares in splits(parts, twins, inputs.whole, self._rootable):
            # The smaller side is the quicker to turn out impossible.
            smaller, larger = sorted((left, cluster ^ left), key=int.bit_count)
            first = (yield smaller, inputs) if smaller else EMPTY
            second = (yield larger, inputs) if first.count else EMPTY
            if second.count:
                self._spend(_OPTION_BYTES)
                pair = (first, second) if smaller == left else (second, first)
                options.append(Option(*pair, shares))
        return Choice(options, twins) if options else EMPTY


def _are_clades(parts: list[int], cluster: int, covers: list[int], inputs: Inputs) -> bool:
    """Is each part a clade of every tree, with nothing to say how they are arranged?"""
    return any(
        cover == cluster and len(sides) == len(parts)
        for cover, sides in zip(covers, inputs.cut, strict=True)
    ) and all(any(not tree.taxa & ~part for part in parts) for tree in inputs.whole)
