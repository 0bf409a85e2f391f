"""Chooses among the supertrees of the repaired trees by the ages in the timetrees.

If joining clusters by age ends with all of each tree in one cluster, the result displays them all.
If not, some joins were wrong in a way that no one tree shows. BUILD finds those, and the next round
does without them.
"""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from ...check.contract import least_resolved
from ...limits import checkpoint
from ...scaling._joins import Joins
from ...scaling._paths import common_ancestors
from ...scaling.ages import gathered, node_ages
from ...scaling.timetrees import Dates, Timetrees, rooted_shape, usable_dates
from ...trees._compare import Ancestry
from ...trees.collection import TreeCollection
from ...trees.splits import Restrictor, missing_splits
from ...trees.topology import Ints, Topology, ints, preorder, rooted_tree, tidy, with_taxa
from ...trees.tree import Tree
from ...verify.display import require_supertree
from ..heuristics._growing import Growing

_MOST_ROUNDS, _NODES_IN_ALL_ROUNDS, _STEPS_IN_ALL_ROUNDS = 30, 2_000_000, 300_000_000
_TIMES_THE_NOISE, _LEAST_GAP, _MOST_GAP = 2.5, 1e-4, 0.15
"""Two trees may date one node differently. So ages are evidence for a branch only if they differ by
so many times what the trees usually do, within these shares."""
_FEW = 0.01
"""If only this share of branches is missing, any difference will do: many methods need a binary
tree."""

Kept = Sequence[tuple[int | None, Tree]]
"""The trees to display, each with its index if it is what is left of an input."""


class _Guide(NamedTuple):
    """A rooted tree to display. If it is no timetree, its ages are rough guesses."""

    shape: Topology
    ages: list[float]
    is_timetree: bool


class _Round(NamedTuple):
    """The clusters of one round, under one root."""

    clusters: Topology
    keys: list[int]
    ages: list[float]
    """0 where no timetree dates the join."""
    displays_all: bool


def chosen_by_age(
    supertree: Tree, kept: Kept, trees: TreeCollection, timetrees: Timetrees
) -> Tree | None:
    """The supertree whose clades the ages favour. None if finding one would take too long."""
    start, root = rooted_shape(supertree)[0], len(supertree.table.names)
    dates = usable_dates(start, timetrees, trees)[0]
    guides, taxa = _guides(start, kept, dates, timetrees), start.leaves()
    if not guides:
        return supertree
    rounds = _NODES_IN_ALL_ROUNDS // sum(guide.shape.size for guide in guides)
    banned, steps, found = set[int](), _STEPS_IN_ALL_ROUNDS, None
    for _ in range(max(1, min(_MOST_ROUNDS, rounds))):
        clusters, keys, _, displays_all = last = _round(guides, taxa, root, banned)
        if displays_all:
            found = clusters, last
            break
        growing = Growing(root)
        growing.most_steps = steps
        for shape in (*(guide.shape for guide in guides), clusters):
            checkpoint()
            growing.add(*shape)
        if (steps := steps - growing.steps) < 0:
            break
        grown = Restrictor(rooted_tree(*growing.tree())).induce(taxa)[0]
        found = grown, last
        unfit = set(missing_splits(with_taxa(clusters, [root]), with_taxa(grown, [root])))
        if not (lowest := unfit.difference(clusters.parent[node] for node in unfit)):
            break
        banned.update(keys[node] for node in lowest)
    if found is None:
        return None
    shapes = [tree.topology for _, tree in kept]
    shape = _without_spare(*found, shapes, root, _noise(dates))
    require_supertree(shape, shapes, strict=False)
    return Tree(supertree.table, shape)


def _noise(dates: Dates) -> float:
    """The share by which two trees' ages for one node usually differ."""
    last, shares = dict[int, float](), list[float]()
    for own in dates.values():
        checkpoint()
        pairs = ((own[node], last[node]) for node in own.keys() & last.keys())
        shares += [1 - min(pair) / max(pair) for pair in pairs if min(pair) > 0]
        last |= own
    return median(shares or [0])


def _round(guides: list[_Guide], taxa: Ints, root: int, banned: set[int]) -> _Round:
    """Make all the joins that the guides allow, but none with a banned key."""
    joins = Joins(root, banned)
    for guide in guides:
        joins.add(*guide.shape, guide.ages, guide.is_timetree)
    joins.run()
    parents, ages, keys = joins.parents, [*joins.ages, 0], [*joins.keys, 0]
    parent = ints([*(len(parents) if own < 0 else own for own in parents), -1])
    forest, made = preorder(parent, ints(range(root)) + ints([-1]) * (len(parent) - root))
    clusters, origin = Restrictor(forest).induce(taxa)
    join = [made[own] for own in origin]
    return _Round(
        clusters, [keys[own] for own in join], [ages[own] for own in join], not joins.unfinished
    )


def _without_spare(
    rooted: Topology, last: _Round, shapes: list[Topology], root: int, noise: float
) -> Topology:
    """The tidy tree with only the branches that an input needs, or whose ends differ in age."""
    whole, (clusters, _, ages, _) = tidy(with_taxa(rooted, [root]))[0], last

    def with_gap(gap: float) -> Topology:
        inner, parent = clusters.inner_branches(), clusters.parent
        unshown = [node for node in inner if not 0 < ages[node] < ages[parent[node]] * (1 - gap)]
        return least_resolved(whole, [*shapes, tidy(with_taxa(clusters, [root]), unshown)[0]])

    shape = with_gap(min(_MOST_GAP, max(_LEAST_GAP, _TIMES_THE_NOISE * noise)))
    is_near_binary = shape.split_count() >= (1 - _FEW) * (shape.leaf_count() - 3)
    return with_gap(_LEAST_GAP) if is_near_binary else shape


def _guides(start: Topology, kept: Kept, dates: Dates, timetrees: Timetrees) -> list[_Guide]:
    """The kept trees with their own ages, or else with those of the first supertree."""
    guides, rough = [], None
    for at, tree in kept:
        checkpoint()
        if at is not None and at in dates:
            source = Ancestry(*timetrees[at].shape), timetrees[at].ages
        else:
            rough = rough or (Ancestry(*start), node_ages(start, gathered(dates.values())))
            source = rough
        if (shape := rooted_shape(tree)[0]).size > 1:
            ancestry, ages = source
            tops = common_ancestors(ancestry, *shape)
            guides.append(_Guide(shape, [max(0, ages[top]) for top in tops], at in dates))
    return guides
