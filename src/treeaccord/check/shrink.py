"""Shrinks a conflict until no tree and no taxon can be spared.

Both problems survive deleting trees or taxa. So whatever is once found to be needed stays needed,
and deleting in halving chunks ends in a minimal conflict.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from ..engine import Decision, Fit, Suspects
from ..errors import InternalError, LimitError
from ..limits import checkpoint, quietly
from ..rooting.subsets import Subsets
from ..trees.topology import Topology, marks, restrict
from ..wording import counted

Oracle = Callable[[Sequence[Topology]], Decision]

_FEW_TREES = 4
_SMALL = 5000
"""In nodes. Between the two, it pays to keep what the rooting search learns between attempts."""
_ROUNDS = 1000


class _Shrinker:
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
        keep = marks(kept := found.taxa + self._root, max(kept) + 1)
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

    def _by_connections(self, field: int) -> list[int]:
        counts = Counter(taxon for tree in self._trees.values() for taxon in tree.leaves())
        if field:
            return sorted(self.suspects.taxa, key=lambda taxon: -counts[taxon])
        return sorted(
            self._trees, key=lambda at: -sum(map(counts.__getitem__, self._trees[at].leaves()))
        )

    def delete(self, field: int) -> None:
        """Delete trees (field 0 of the suspects) or taxa (field 1), the least connected first."""
        chunk = len(self.suspects[field])
        while chunk > 1:
            untried = self._by_connections(field)
            chunk = min(chunk, len(untried)) // 2 if len(untried) > 8 else 1
            while untried:
                gone = set(untried[-chunk:])
                del untried[-chunk:]
                rest = list(self.suspects)
                rest[field] = [item for item in rest[field] if item not in gone]
                if self.attempt(rest[0], rest[1]):
                    left = set(self.suspects[field])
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
        for field, wanted in ((1, in_taxa), (0, in_trees)):
            if wanted:
                shrinker.delete(field)
    except LimitError:
        return shrinker.suspects, False
    return shrinker.suspects, True
