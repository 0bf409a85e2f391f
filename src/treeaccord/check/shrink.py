"""Shrinks a conflict until no tree and no taxon can be spared.

Both problems survive deleting trees or taxa. So whatever is once found to be needed stays needed,
and deleting in halving chunks ends in a minimal conflict.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Literal

from ..engine import Decision, Fit, Suspects
from ..errors import InternalError, LimitError
from ..limits import checkpoint, quietly
from ..rooting.subsets import Subsets
from ..trees.topology import Topology, marks, restrict
from ..wording import counted

Oracle = Callable[[Sequence[Topology]], Decision]

_FEW_TREES, _SMALL, _ROUNDS = 4, 5000, 1000
"""From so many trees, and up to so many nodes, it pays to keep what the rooting search learns
between attempts. It gets so many rounds for each."""
_ONE_BY_ONE = 8
"""So few trees or taxa are not worth deleting in chunks."""


class _Shrinker:
    """Holds the smallest conflict so far, as `suspects`, and tries to do without parts of it."""

    def __init__(
        self,
        trees: Sequence[Topology],
        suspects: Suspects,
        oracle: Oracle,
        strict: bool,
        root: int | None,
    ) -> None:
        self._root = [] if root is None else [root]
        self._oracle, self._strict = oracle, strict
        self._trees = {index: trees[index] for index in suspects.trees}
        self._subsets: tuple[Subsets, list[int]] | None = None
        self._narrow_to(suspects)

    def _narrow_to(self, found: Suspects) -> None:
        kept = found.taxa + self._root
        keep = marks(kept, max(kept) + 1)
        self._trees = {index: restrict(self._trees[index], keep) for index in found.trees}
        self.suspects = Suspects(found.trees, [own for own in found.taxa if own not in self._root])
        if self._subsets and self._subsets[0].pivot not in kept:
            self._subsets = None

    def attempt(self, indices: list[int], taxa: list[int]) -> bool:
        """Keep only these trees and taxa, or fewer still, if they conflict."""
        now = self.suspects
        checkpoint(
            f"narrowing a conflict of {counted(len(now.trees), 'tree')} "
            f"and {counted(len(now.taxa), 'taxon')}"
        )
        with quietly():
            found = self._conflict(indices, taxa + self._root)
        if found is not None:
            self._narrow_to(found)
        return found is not None

    def _conflict(self, indices: list[int], taxa: list[int]) -> Suspects | None:
        """A conflict among these trees and taxa, or None if they fit."""
        trees = list(self._trees.values())
        if not self._subsets and len(trees) >= _FEW_TREES and sum(t.size for t in trees) <= _SMALL:
            self._subsets = Subsets(trees, self._strict), list(self._trees)
        if self._subsets and self._subsets[0].pivot in taxa:
            subsets, known = self._subsets
            with suppress(LimitError):
                found = subsets.conflict(list(map(known.index, indices)), taxa, _ROUNDS)
                return found and Suspects([known[at] for at in found.trees], found.taxa)
            checkpoint()
        keep = marks(taxa, max(taxa, default=0) + 1)
        answer = self._oracle([restrict(self._trees[index], keep) for index in indices])
        if isinstance(answer, Fit):
            return None
        return Suspects([indices[at] for at in answer.suspects.trees], answer.suspects.taxa)

    def _by_connections(self, kind: str) -> list[int]:
        counts = Counter(taxon for tree in self._trees.values() for taxon in tree.leaves())
        if kind == "taxa":
            return sorted(self.suspects.taxa, key=lambda taxon: -counts[taxon])
        trees = self._trees
        return sorted(trees, key=lambda at: -sum(map(counts.__getitem__, trees[at].leaves())))

    def delete(self, kind: Literal["trees", "taxa"]) -> None:
        """Delete all the trees, or all the taxa, that can be spared, the least connected first."""
        chunk = len(getattr(self.suspects, kind))
        while chunk > 1:
            untried = self._by_connections(kind)
            chunk = min(chunk, len(untried)) // 2 if len(untried) > _ONE_BY_ONE else 1
            while untried:
                gone = set(untried[-chunk:])
                del untried[-chunk:]
                rest = [item for item in getattr(self.suspects, kind) if item not in gone]
                if self.attempt(*self.suspects._replace(**{kind: rest})):
                    left = set(getattr(self.suspects, kind))
                    untried = [item for item in untried if item in left]


def shrink(
    trees: Sequence[Topology],
    suspects: Suspects,
    oracle: Oracle,
    strict: bool,
    root: int | None = None,
    *,
    in_trees: bool = True,
    in_taxa: bool = True,
) -> tuple[Suspects, bool]:
    """A conflict among the suspects, and whether there was time to make it minimal.

    The taxon `root` is in every attempt, and is not listed.
    """
    shrinker = _Shrinker(trees, suspects, oracle, strict, root)
    try:
        if not shrinker.attempt(*shrinker.suspects):
            raise InternalError("trees that were found to conflict fit together after all")
        # Taxa go first: a conflict on few taxa is easier both to read and to decide.
        if in_taxa:
            shrinker.delete("taxa")
        if in_trees:
            shrinker.delete("trees")
    except LimitError:
        return shrinker.suspects, False
    return shrinker.suspects, True
