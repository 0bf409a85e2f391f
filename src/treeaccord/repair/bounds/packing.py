"""A first bound for taxa: conflicts that share no taxon each cost one.

It never passes a quarter of the taxa, but gets near that long before the other bounds do.
"""

from itertools import islice

from ...limits import paced
from ..best import BestSoFar
from ..conflicts import Conflicts
from ..work import Search, Work

_ITEMS_PER_LOOK = 500
"""What a look counts for at least, so that it does not look all the time."""


def by_packing(conflicts: Conflicts, best: BestSoFar) -> Search:
    """Pack the new clashes as they come. Any one taxon from each group make a conflict."""
    used, packed, seen = set[int](), 0, 0
    while True:
        clashes = list(islice(conflicts.clashes, seen, None))
        seen += len(clashes)
        for clash in paced(clashes):
            unused = ([taxon for taxon in group if taxon not in used] for group in clash)
            for taxa in zip(*unused, strict=False):
                used.update(taxa)
                packed += 1
        best.raise_bound(packed)
        yield Work(nodes=seen, clashes=len(clashes), items=_ITEMS_PER_LOOK)
