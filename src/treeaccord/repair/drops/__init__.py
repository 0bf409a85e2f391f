"""What a repair can drop: branches, taxa or whole trees. `base.py` has what they all provide."""

from ...trees.collection import TreeCollection
from ..terms import Terms
from .base import Drops
from .branches import BranchDrops
from .shared import SharedTaxa
from .taxa import TaxonDrops
from .trees import TreeDrops

_KINDS: dict[str, type[Drops]] = {"branches": BranchDrops, "taxa": TaxonDrops, "trees": TreeDrops}


def drops_for(trees: TreeCollection, terms: Terms) -> Drops:
    return _KINDS[terms.drop](SharedTaxa(trees), terms)
