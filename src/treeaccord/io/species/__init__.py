"""The stage for several tips of one species: they become one leaf, or else leave that tree."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from ...errors import UsageError
from ...limits import checkpoint
from ...trees.collection import Species, TreeCollection
from ...trees.taxa import name_key
from ...trees.topology import Topology, rooted_at, tidy
from ...wording import counted, excerpt, listed
from ..names.relabel import with_names

_TREES_LISTED = 5


def species_finder(species: Species) -> Callable[[str], str | None]:
    """Gives a tip's species, or None if it has none."""
    if species.pattern is None:
        table = {name_key(tip): own for tip, own in species.pairs}
        return lambda tip: table.get(name_key(tip))
    try:
        pattern = re.compile(species.pattern)
    except (re.error, RecursionError, OverflowError) as error:
        raise UsageError(f"the species pattern is no regular expression: {error}") from None
    if not pattern.groups:
        raise UsageError(
            "the species pattern needs a group for the species, as in '^([^_]+_[^_]+)'"
        )

    def find(tip: str) -> str | None:
        matches = map(pattern.search, (tip, tip.replace(" ", "_"), tip.replace("_", " ")))
        return next(
            (own[1].strip() for own in matches if own and own[1] and name_key(own[1]).strip()), None
        )

    return find


def by_species(tips: TreeCollection, species: Species) -> TreeCollection:
    find, other_spellings = species_finder(species), {new: old for old, new in tips.table.aliases}
    found = [
        find(tip) or (tip in other_spellings and find(other_spellings[tip])) or None
        for tip in tips.taxa
    ]
    names = [own or tip for own, tip in zip(found, tips.taxa, strict=True)]
    keys = {name_key(own) for own in found if own}
    if not keys:
        raise UsageError(_no_species(tips, species))
    warnings = []
    if without := [
        t for t, own in zip(tips.taxa, found, strict=True) if not own and name_key(t) not in keys
    ]:
        what = f"{counted(len(without), 'tip')} with no species"
        warnings.append(f"{what} kept under the same name: {listed(without, 5)}")

    grouped, trees, unplaced = with_names(tips, names), [], []
    excluded = {grouped.table.find(name) for name in tips.edits.exclude}
    for tree in grouped:
        checkpoint()
        shape, scattered = one_leaf_each(tree.topology)
        trees.append(tree if shape is tree.topology else tree.reshaped(*tidy(shape)))
        unplaced.append(grouped.table.named(scattered - excluded))
    if losers := [at for at, own in enumerate(unplaced) if own]:
        lines = [
            f"{grouped.describe(at)}: {listed(unplaced[at], 5)}" for at in losers[:_TREES_LISTED]
        ]
        lines += [f"and more in {counted(len(losers) - len(lines), 'other tree')}"] * (
            len(losers) > len(lines)
        )
        warnings.append(
            f"species left out where their tips form no clade: {'; '.join(lines)} (info lists all)"
        )
    placed = with_names(replace(grouped, trees=tuple(trees)), grouped.taxa)
    edits = replace(tips.edits, species=species)
    return replace(
        placed,
        warnings=(*tips.warnings, *warnings),
        edits=edits,
        tips=tips,
        unplaced=tuple(unplaced),
    )


def _no_species(tips: TreeCollection, species: Species) -> str:
    example = excerpt(tips.taxa[0])
    if species.pattern is not None:
        return f"the species pattern matches no tip, such as {example}"
    if any(tips.table.find(own) is not None for _, own in species.pairs):
        return "the species map has the tips where the species belong; give the tip first"
    return f"the species map has none of the tips, such as {example}"


def one_leaf_each(tree: Topology) -> tuple[Topology, set[int]]:
    """The tree with only each species' first leaf, or none if they are scattered; and those."""
    if tree.repeated_leaf() is None:
        return tree, set()
    totals, taxa = Counter(tree.leaves()), tree.taxon[:]
    # A root within a species hides its clade, so unless that has one tip, another root is tried.
    roots = [own for own, _ in totals.most_common()[:-3:-1]]
    whole: set[int] = set()
    for own in roots[:1] if totals[roots[0]] == 1 else roots:
        whole |= _whole(rooted_at(tree, tree.taxon.index(own), on_branch=True)[0])
    scattered = totals.keys() - whole
    for node, own in enumerate(tree.taxon):
        if own in whole:
            whole.remove(own)
        else:
            taxa[node] = -1
    return Topology(tree.parent, taxa), scattered


def _whole(rooted: Topology) -> set[int]:
    """The species that make up some of one node's children exactly."""
    unseen, mixed = -1, -2
    only, parent = rooted.taxon.tolist(), rooted.parent
    for node in range(rooted.size - 1, 0, -1):
        above, own = parent[node], only[node]
        if only[above] != own:
            only[above] = own if only[above] == unseen else mixed
    only[0] = mixed
    children = zip(only[1:], parent[1:], strict=True)
    places = {(own, above) for own, above in children if own != mixed == only[above]}
    return {own for own, count in Counter(own for own, _ in places).items() if count == 1}
