"""A bounded search for two trees that clash, the kind of conflict that is easiest to read."""

from collections.abc import Sequence

from ..engine import NoFit, Suspects, Tally
from ..limits import checkpoint
from ..rooting import search
from ..trees.splits import Restrictor, missing_splits
from ..trees.topology import Topology, tidy

_WORK = 600_000
"""In nodes. All pairs would be too many for thousands of trees."""
_PAIR_OVERHEAD, _SEARCH_OVERHEAD = 30, 300


def clashing_pair(trees: Sequence[Topology], strict: bool) -> Suspects | None:
    """Two trees that conflict, if any is found. Only the taxa that they share matter."""
    restrictors: list[Restrictor] = []
    work = 0
    for later, tree in enumerate(trees):
        checkpoint("comparing pairs of trees")
        restrictors.append(Restrictor(tree))
        for earlier in range(later):
            work += tree.size + _PAIR_OVERHEAD
            if work > _WORK:
                return None
            first, _ = restrictors[earlier].induce(tree.taxon)
            if first.leaf_count() < 4:
                continue
            second, _ = restrictors[later].induce(first.taxon)
            # Where one refines the other, they are compatible; where each does, they agree.
            differences = missing_splits(first, second), missing_splits(second, first)
            if any(differences) if strict else all(differences):
                work += _SEARCH_OVERHEAD + second.size
                answer = search.decide([tidy(first)[0], tidy(second)[0]], strict, Tally())
                if isinstance(answer, NoFit):
                    return Suspects([earlier, later], answer.suspects.taxa)
    return None
