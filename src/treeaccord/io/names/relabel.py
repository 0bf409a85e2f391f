"""Gives the taxa of a collection other names: the step that joins, excludes or groups them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...errors import UsageError
from ...limits import checkpoint
from ...trees.collection import TreeCollection
from ...trees.taxa import Taxa, name_key
from ...trees.topology import ints, occurrences


def with_names(
    trees: TreeCollection, names: Sequence[str | None], aliases: Iterable[tuple[str, str]] = ()
) -> TreeCollection:
    """Taxa with one new name become one, and those with none go. So do those in no tree.

    A tree keeps its number, even if nothing is left of it.
    """
    old, counts = trees.table, occurrences(trees.topologies()) + ints([0]) * trees.table.size
    first: dict[str, tuple[int, str]] = {}
    numbers = ints(
        first.setdefault(name_key(name), (len(first), name))[0] if name and count else -1
        for name, count in zip(names, counts, strict=False)
    )
    if not first:
        raise UsageError("no taxon is left in any tree")
    if old.rooted:
        numbers.append(len(first))
    table = Taxa(tuple(name for _, name in first.values()), old.rooted, (*old.aliases, *aliases))
    keep, any_go, renamed = bytes([number >= 0 for number in numbers]), None in names, []
    for tree in trees:
        checkpoint()
        small = tree.restricted(keep) if any_go else tree
        renamed.append(replace(small, table=table, topology=small.topology.relabel(numbers)))
    return replace(trees, table=table, trees=tuple(renamed))


def without_taxa(trees: TreeCollection, taxa: Iterable[int]) -> TreeCollection:
    if not (gone := set(taxa)):
        return trees
    return with_names(trees, [None if at in gone else own for at, own in enumerate(trees.taxa)])


def holders(trees: TreeCollection, taxa: Iterable[int]) -> dict[int, set[int]]:
    """For each of these taxa, the indices of the trees that have it."""
    found: dict[int, set[int]] = {taxon: set() for taxon in taxa}
    for at, tree in enumerate(trees if found else ()):
        checkpoint()
        for taxon in found.keys() & tree.topology.taxon:
            found[taxon].add(at)
    return found
