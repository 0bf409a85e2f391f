"""All the binary supertrees: count, list, sample and consensus."""

from collections.abc import Iterator
from random import Random

from ..check import check
from ..errors import LimitError, UsageError
from ..io import Trees, as_collection
from ..limits import unlimited, within
from ..trees.collection import TreeCollection
from ..trees.tree import Tree
from .result import ConsensusResult, CountResult, Wanderer
from .stand import Stand
from .wandering import placements

_TREES_FOR_WANDERERS = 3


def survey(trees: TreeCollection, *, enough: int | None = None) -> tuple[CountResult, Stand | None]:
    """The count and, if there is a supertree, the stand. It may stop at `enough` trees."""
    found, header = check(trees), trees.header()
    if found.supertree is None:
        exact = found.conflict is not None
        return CountResult(
            *header, 0, exact, None, found.conflict, None if exact else found.reason
        ), None
    with unlimited():
        stand = Stand(trees.topologies(), found.supertree.topology)
    reason = None
    try:
        stand.complete(enough)
    except (LimitError, MemoryError) as error:
        reason = str(error) or "memory ran out"
    return CountResult(
        *header, stand.family.count, stand.exact, found.supertree, None, reason
    ), stand


def count(trees: Trees, *, time_limit: float | None = None) -> CountResult:
    """Count the binary trees that display all the trees, exactly.

    At the time limit, or at a memory budget of about 2 GB, the count is a lower bound and
    ``exact`` is False. Incompatible trees have a count of 0.

    Examples
    --------
    >>> import treeaccord
    >>> treeaccord.count(treeaccord.parse("((A,B),(C,D)); ((A,B),(C,E));")).count
    3
    """
    trees = as_collection(trees)
    with within(time_limit):
        return survey(trees)[0]


def supertrees(trees: Trees) -> Iterator[Tree]:
    """Yield each binary supertree once, lazily. Incompatible trees yield none.

    Raises :class:`LimitError` if, after the first trees, counting the rest outgrows its budget.

    Examples
    --------
    >>> import treeaccord
    >>> len(list(treeaccord.supertrees(treeaccord.parse("((A,B),C,D,E);"))))
    3
    """
    collection = as_collection(trees)

    def each() -> Iterator[Tree]:
        for shape in _stand(collection) or ():
            yield Tree(collection.table, shape)

    return each()


def sample(
    trees: Trees, size: int, *, seed: int = 0, time_limit: float | None = None
) -> list[Tree]:
    """Draw binary supertrees exactly uniformly, with replacement. Incompatible trees give none.

    Raises :class:`LimitError` if the supertrees cannot be counted within the limits.
    """
    if size < 0:
        raise UsageError(f"the size of a sample must be zero or more, not {size}")
    trees, rng = as_collection(trees), Random(seed)
    with within(time_limit):
        stand = _stand(trees)
        return [Tree(trees.table, stand.sample(rng)) for _ in range(size)] if stand else []


def _stand(trees: TreeCollection) -> Stand | None:
    result, stand = survey(trees, enough=0)
    if result.reason is not None:
        raise LimitError(result.reason)
    return stand


def consensus(trees: Trees, *, time_limit: float | None = None) -> ConsensusResult:
    """Find the branches that all binary supertrees have, without listing them.

    Examples
    --------
    >>> import treeaccord
    >>> result = treeaccord.consensus(treeaccord.parse("((A,B),(C,D)); ((A,B),(C,E));"))
    >>> result.tree.topology.split_count(), result.uncertain[0]
    (1, Wanderer(taxon='C', placements=3))
    """
    trees = as_collection(trees)
    header = trees.header()
    with within(time_limit):
        counted, stand = survey(trees)
        if stand is None or not counted.exact:
            total = counted.count if counted.exact else None
            return ConsensusResult(*header, None, total, (), counted.conflict, counted.reason)
        try:
            tree = Tree(trees.table, stand.consensus())
            return ConsensusResult(*header, tree, counted.count, _wanderers(trees, stand))
        except LimitError as error:
            return ConsensusResult(*header, None, counted.count, reason=str(error))


def _wanderers(trees: TreeCollection, stand: Stand) -> tuple[Wanderer, ...]:
    """By the most placements that each taxon has in a few supertrees."""
    rng, most = Random(0), [1] * trees.table.size
    for _ in range(_TREES_FOR_WANDERERS if stand.family.count > 1 else 0):
        for taxon, places in placements(stand.sample(rng), stand.trees).items():
            most[taxon] = max(most[taxon], places)
    found = (Wanderer(*pair) for pair in zip(trees.taxa, most, strict=False) if pair[1] > 1)
    return tuple(sorted(found, key=lambda wanderer: -wanderer.placements))
