"""Fits branch lengths to a tree.

Each input branch that the tree displays is a path in it. Its length is taken to be that path's,
times a rate for its input, with a variance that grows with the length. Expectation maximisation
fits that: each length is multiplied by the mean ratio of observed to fitted on the paths across it.

Where an input contradicts the tree, the tree's branches are observed to be 0, and the input's own
lengthen those around them. That keeps the distances between taxa.
"""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from random import Random
from statistics import fmean, median

from ..errors import UsageError
from ..limits import checkpoint
from ..trees.collection import TreeCollection
from ..trees.splits import Restrictor, crossed_splits, match_splits
from ..trees.topology import Topology, marks
from ..trees.tree import Tree
from ..wording import counted
from ._paths import Paths, observed
from .links import linked_groups
from .result import Lengths
from .words import named, rounded

_TOLERANCE, _ROUGH_TOLERANCE = 1e-9, 1e-4
"""The fit ends when no length changes by more than the first share. The second is good enough."""
_WORK, _FEWEST_ROUNDS, _MOST_ROUNDS = 3e8, 100, 50_000
"""The work is in nodes times rounds, and takes about three seconds."""
_ZERO = 1e-8
"""Of a mean branch. The fit only ever comes near 0."""
_DIGITS = 6
_PRIME = 2**61 - 1


def require_lengths(trees: TreeCollection) -> None:
    if not any(0 < length < math.inf for tree in trees for length in tree.lengths or ()):
        raise UsageError(f"--lengths: no branch has a length in {named(trees, range(len(trees)))}")


def fit_lengths(tree: Tree, trees: TreeCollection) -> tuple[Lengths, list[str]]:
    """The lengths for a tree on the inputs' table of taxa, and any warnings."""
    shape = tree.topology
    paths, ends = _paths_in(shape, trees)
    if not ends:
        raise UsageError("--lengths: no input has a length on a branch that the tree displays")
    used = list(ends)
    groups = linked_groups(list(ends.values()), least=2)
    linked = max(groups, key=lambda group: sum(len(ends[used[at]]) for at in group))
    warnings = list(_doubts(trees, used, [used[at] for at in linked]))
    nodes = shape.size + sum(map(len, ends.values()))
    rounds = min(_MOST_ROUNDS, max(_FEWEST_ROUNDS, int(_WORK / nodes)))
    if (change := paths.fit(linked, rounds, _TOLERANCE)) > _ROUGH_TOLERANCE:
        warnings.append(
            f"the fit of lengths had not settled after {rounds:,} rounds: some still changed by "
            f"{change:.2%} in each"
        )

    rates, spanned, scale = paths.rates, paths.spanned(), fmean(paths.rates)
    fitted = [rounded(own * scale, _DIGITS) if own > _ZERO else 0.0 for own in paths.lengths]
    branches = [node for node in range(1, shape.size) if shape.taxon[node] != tree.table.root]
    usual = median(fitted[node] for node in branches if spanned[node])
    lengths = array("d", [math.nan]) * shape.size
    for node in branches:
        lengths[node] = fitted[node] if spanned[node] else rounded(usual, _DIGITS)
    levels = _free_levels(paths, linked)
    guessed = frozenset(node for node in branches if levels[node] != levels[shape.parent[node]])
    rate_of = {at: rounded(rate / scale, _DIGITS) for at, rate in zip(used, rates, strict=True)}
    found = Lengths(
        replace(tree, lengths=lengths),
        rates=tuple(map(rate_of.get, range(len(trees)))),
        guessed=guessed,
        unspanned=sum(1 for node in branches if not spanned[node]),
    )
    return found, warnings


def _paths_in(shape: Topology, trees: TreeCollection) -> tuple[Paths, dict[int, set[int]]]:
    """The inputs' branches as paths; and for each input that gave some, the nodes at their ends."""
    paths, ends = Paths(shape.parent), {}
    restrictor, keep = Restrictor(shape), marks(shape.leaves(), trees.table.size)
    higher: dict[int | None, list[str]] = defaultdict(list)
    for name, members in trees.edits.replaced or ():
        for member in members:
            higher[trees.table.find(member)].append(name)
    for at, tree in enumerate(trees):
        checkpoint()
        shown, origin = restrictor.induce(tree.topology.taxon)
        own = tree if shown.leaf_count() == tree.topology.leaf_count() else tree.restricted(keep)
        if own.lengths is None or shown.size < 3:
            continue
        lengths = own.lengths[:]
        for node in _stand_ins(own, higher):
            lengths[node] = math.nan
        if trees.table.root is not None:  # A stem says nothing of where the whole tree's root is.
            lengths[own.topology.taxon.index(trees.table.root)] = math.nan
        if shown.size == 3:  # The two branches are one.
            lengths[1] = lengths[2] = lengths[1] + lengths[2]
        matches = match_splits(shown, own.topology)
        lengths = observed(own.topology.parent, lengths, matches)
        for node in crossed_splits(shown, own.topology) if -1 in matches[1:] else ():
            lengths[node] = 0
        if nodes := paths.add(shown.parent, origin, lengths):
            ends[at] = set(nodes)
    return paths, ends


def _stand_ins(tree: Tree, higher: dict[int | None, list[str]]) -> set[int]:
    """Leaves that took a higher taxon's place together, and so have its length and not their own.

    They are its members in one polytomy with one length. `higher` has those taxa for each member.
    """
    if not higher or tree.lengths is None:
        return set()
    parent, alike = tree.topology.parent, defaultdict(list)
    for node, taxon in enumerate(tree.topology.taxon):
        for name in higher.get(taxon, ()):
            alike[name, parent[node], tree.lengths[node]].append(node)
    degree = Counter(parent) + Counter(range(1, len(parent)))
    groups = (own for (_, above, _), own in alike.items() if len(own) > 1 and degree[above] > 3)
    return {node for own in groups for node in own}


def _doubts(trees: TreeCollection, used: list[int], linked: list[int]) -> Iterator[str]:
    """Warnings of the inputs that were not taken just as they are."""
    if unused := sorted(set(range(len(trees))).difference(used)):
        yield f"passed over for lengths, as they give none: {named(trees, unused)}"
    if negative := [at for at in used if any(map((0.0).__gt__, trees[at].lengths or ()))]:
        yield f"negative lengths were taken as 0 in {named(trees, negative)}"
    if gappy := [at for at in used if _lacks_lengths(trees[at])]:
        yield f"branches without a length were passed over in {named(trees, gappy)}"
    if apart := sorted(set(used).difference(linked)):
        yield (
            f"the rate is a guess for {counted(len(apart), 'tree')} with no path in common "
            f"with the others: {named(trees, apart)}"
        )


def _lacks_lengths(tree: Tree) -> bool:
    assert tree.lengths is not None
    lengths = tree.lengths[:]
    if tree.table.root is not None:
        lengths[tree.topology.taxon.index(tree.table.root)] = 0
    return not all(map(math.isfinite, lengths[1:]))


def _free_levels(paths: Paths, inputs: list[int]) -> list[int]:
    """A random shift of each node's depth that changes no path's length, modulo a prime.

    So a branch is determined just if its ends shift alike. A straight path ties two nodes
    together. An input has at most one that bends, and those are solved by elimination.
    """
    leader, bent = paths.components(inputs)
    rows: dict[int, dict[int, int]] = {}
    for nodes in bent:
        checkpoint()
        row: dict[int, int] = {}
        for node, factor in zip(nodes, (1, -2, 1), strict=True):
            row[leader[node]] = row.get(leader[node], 0) + factor
        while row := {own: factor % _PRIME for own, factor in row.items() if factor % _PRIME}:
            lead = row.pop(pivot := max(row))
            if pivot not in rows:
                inverse = pow(-lead, -1, _PRIME)
                rows[pivot] = {own: factor * inverse for own, factor in row.items()}
                break
            for own, factor in rows[pivot].items():
                row[own] = row.get(own, 0) + lead * factor
    rng, shift = Random(0), dict[int, int]()
    for own in sorted(set(leader)):
        terms = (factor * shift[other] for other, factor in rows.get(own, {}).items())
        shift[own] = sum(terms) % _PRIME if own in rows else rng.randrange(_PRIME)
    return [shift[own] for own in leader]
