"""A bounded search for two trees that clash, the kind of conflict that is easiest to read."""

from collections.abc import Sequence

from ..engine import NoFit, Suspects, Tally
from ..limits import checkpoint
from ..rooting import search
from ..trees.splits import Restrictor, missing_splits
from ..trees.topology import Topology, tidy

_WORK = 600_000
"""In nodes. All pairs would be too many for thousands of trees."""
_PAIR_OVERHEAD = 30


def clashing_pair(trees: Sequence[Topology], strict: bool) -> Suspects | None:
    """Two trees fit together exactly when they do on the taxa that they share."""
    restrictors: list[Restrictor] = []
    work = 0
    for later, tree in enumerate(trees):
        checkpoint("comparing pairs of trees")
        restrictors.append(Restrictor(tree))
        for earlier in range(later):
            work += tree.size + _PAIR_OVERHEAD
            if work > _WORK:
                return None
            one, _ = restrictors[earlier].induce(tree.taxon)
            if one.leaf_count() < 4:
                continue
            other, _ = restrictors[later].induce(one.taxon)
            # Where one refines the other, they are compatible; where each does, they agree.
            differences = bool(missing_splits(one, other)) + bool(missing_splits(other, one))
            if differences > (not strict):
                work += 10 * _PAIR_OVERHEAD + other.size
                answer = search.decide([tidy(one)[0], tidy(other)[0]], strict, Tally())
                if isinstance(answer, NoFit):
                    return Suspects([earlier, later], answer.suspects.taxa)
    return None
