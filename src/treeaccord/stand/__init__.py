"""All the binary supertrees: count, list, sample and consensus."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random

from ..check import check
from ..errors import LimitError, UsageError, require_count
from ..io import Trees, as_collection
from ..limits import unlimited, why_stopped, within
from ..trees.collection import TreeCollection
from ..trees.tree import Tree
from .result import ConsensusResult, CountResult, Suggestion
from .stand import Stand


def survey(trees: TreeCollection, *, enough: int | None = None) -> tuple[CountResult, Stand | None]:
    """The count and, if there is a supertree, the stand. It may stop at `enough` trees."""
    found = check(trees)
    exact = found.conflict is not None
    result = CountResult(*trees.header(), 0, exact, found.supertree, edits=trees.edits)
    if found.supertree is None:
        reason = None if exact else found.reason
        return replace(result, conflict=found.conflict, reason=reason), None
    with unlimited():
        stand = Stand(trees.topologies(), found.supertree.topology)
    reason = None
    try:
        stand.complete(enough)
    except (LimitError, MemoryError) as error:
        reason = why_stopped(error)
    return replace(result, count=stand.family.count, exact=stand.exact, reason=reason), stand


def count(trees: Trees, *, suggest: int = 0, time_limit: float | None = None) -> CountResult:
    """Count the binary trees that display all the trees, exactly.

    At the time limit, or at a memory budget of about 2 GB, the count is a lower bound and
    ``exact`` is False. Incompatible trees have a count of 0.

    Parameters
    ----------
    suggest
        For trees that were read with ``coverage``: name up to so many missing cells, each of which
        in turn shrinks the count most, taking the given tree as true.

    Examples
    --------
    >>> import treeaccord
    >>> treeaccord.count(treeaccord.parse("((A,B),(C,D)); ((A,B),(C,E));")).count
    3
    """
    require_count(suggest, "cells to suggest")
    trees = as_collection(trees)
    if suggest and trees.whole is None:
        raise UsageError("--suggest needs one tree and its --coverage, to know what is missing")
    with within(time_limit):
        result = survey(trees)[0]
        most = suggest if result.exact else 0
        return _with_suggestions(result, trees, most) if suggest else result


def _with_suggestions(result: CountResult, trees: TreeCollection, most: int) -> CountResult:
    from .suggest import suggestions

    assert trees.whole is not None
    loci, found = [set(tree.topology.leaves()) for tree in trees], []
    try:
        for taxon, locus, after in islice(suggestions(trees.whole, loci), most):
            found.append(Suggestion(trees.taxa[taxon], trees[locus].name, after))
    except (LimitError, MemoryError) as error:
        result = replace(result, reason=why_stopped(error))
    return replace(result, suggestions=tuple(found))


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
    require_count(size, "trees to draw")
    trees, rng = as_collection(trees), Random(seed)
    with within(time_limit):
        stand = _stand(trees)
        return [Tree(trees.table, stand.sample(rng)) for _ in range(size)] if stand else []


def _stand(trees: TreeCollection) -> Stand | None:
    result, stand = survey(trees, enough=0)
    if result.reason is not None:
        raise LimitError(result.reason)
    return stand


def consensus(
    trees: Trees, *, majority: bool = False, prune: int = 0, time_limit: float | None = None
) -> ConsensusResult:
    """Find the branches that all binary supertrees have, without listing or counting them.

    Parameters
    ----------
    majority
        Give those that more than half have, labelled with their shares. That does need the count.
    prune
        Leave up to so many wandering taxa out of the answer, to gain the most branches.
    time_limit
        Seconds until there is no ``tree``, but a ``partial`` one.

    Examples
    --------
    >>> import treeaccord
    >>> result = treeaccord.consensus(treeaccord.parse("((A,B),(C,D)); ((A,B),(C,E));"))
    >>> result.tree.topology.split_count(), result.uncertain[0]
    (1, Wanderer(taxon='C', placements=3))
    """
    from .agreed import find_consensus

    require_count(prune, "taxa to prune")
    trees = as_collection(trees)
    result = ConsensusResult(*trees.header(), None, None, majority=majority, edits=trees.edits)
    with within(time_limit):
        found = check(trees)
        if found.supertree is not None:
            return find_consensus(result, trees, found.supertree.topology, prune)
    if found.conflict is not None:
        return replace(result, count=0, conflict=found.conflict)
    return replace(result, reason=found.reason)
