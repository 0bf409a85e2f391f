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

_CLUSTER_BYTES = 500
_OPTION_BYTES = 150


class Inputs(NamedTuple):
    """The inputs that still say something about a cluster."""

    cut: list[list[Side]]
    whole: list[Unrooted]

    def on(self, cluster: int) -> "Inputs":
        """For a cluster within the present one that is allowed."""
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
    def __init__(self, trees: Sequence[Unrooted], pivot: int) -> None:
        """The pivot is the highest taxon."""
        self._rootable = Rootable(trees, pivot)
        self._known: dict[int, Family] = {}
        self._bytes, self._set_bytes = 0, pivot // 7

    def family(self, cluster: int, inputs: Inputs) -> Family:
        """`inputs` are those of this cluster, or of one around it."""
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
                self._rootable.dead_ends += answer is EMPTY
                self._spend(_CLUSTER_BYTES + self._set_bytes)
        return answer

    def _spend(self, size: int) -> None:
        self._bytes += size
        if self._bytes > MAX_BYTES:
            raise LimitError("the memory budget for counting was reached")

    def _work_out(self, cluster: int, around: Inputs) -> _Work:
        """Asks for the families that it needs by yielding, since trees are too deep to recurse."""
        if not cluster & (cluster - 1):
            return Leaf(cluster.bit_length() - 1)
        checkpoint(f"counting: {len(self._known):,} clusters")
        inputs = around.on(cluster)
        covers = [sum([side.taxa for side in sides]) for sides in inputs.cut]
        bound = 0
        for taxa in (*covers, *(tree.taxa for tree in inputs.whole)):
            bound |= taxa
        if bound != cluster:
            bound = bound or cluster & -cluster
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
            sides = sorted((left, cluster ^ left), key=int.bit_count)
            if not sides[0] or not (first := (yield sides[0], inputs)).count:
                continue
            if (second := (yield sides[1], inputs)).count:
                self._spend(_OPTION_BYTES)
                pair = (first, second) if sides[0] == left else (second, first)
                options.append(Option(*pair, shares))
        return Choice(options, twins) if options else EMPTY


def _are_clades(parts: list[int], cluster: int, covers: list[int], inputs: Inputs) -> bool:
    """Is each part a clade of every tree, with nothing to say how they are arranged?"""
    return any(
        cover == cluster and len(sides) == len(parts)
        for cover, sides in zip(covers, inputs.cut, strict=True)
    ) and all(any(not tree.taxa & ~part for part in parts) for tree in inputs.whole)
