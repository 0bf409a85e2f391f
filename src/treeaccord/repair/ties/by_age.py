"""Chooses among the supertrees of the repaired trees by the ages in the timetrees.

If joining clusters by age ends with all of each tree in one cluster, the result displays them all.
If not, some joins were wrong in a way that no one tree shows. BUILD finds those, and the next round
does without them.
"""

from collections.abc import Sequence

from ...check.contract import least_resolved
from ...limits import checkpoint
from ...scaling._paths import common_ancestors
from ...scaling.ages import gathered, node_ages
from ...scaling.joins import Guide, Joins, unshown_by_age
from ...scaling.timetrees import Timetree, Timetrees, usable_dates
from ...trees._compare import Ancestry
from ...trees.collection import TreeCollection
from ...trees.splits import Restrictor, missing_splits
from ...trees.topology import Topology, rooted_tree, tidy, with_taxa
from ...trees.tree import Tree
from ...verify.display import require_supertree
from ..heuristics._growing import Growing

_MOST_ROUNDS, _NODES_IN_ALL_ROUNDS, _STEPS_IN_ALL_ROUNDS = 30, 1_000_000, 300_000_000

Kept = Sequence[tuple[int | None, Tree]]
"""The trees to display, each with its index if it is what is left of an input."""


def chosen_by_age(
    supertree: Tree, kept: Kept, trees: TreeCollection, timetrees: Timetrees
) -> Tree | None:
    """The supertree whose clades the ages favour. None if finding one would take too long."""
    start, root = supertree.drawn()[0], len(supertree.table.names)
    guides = _guides(start, kept, trees, timetrees)
    nodes, taxa = sum(guide.shape.size for guide in guides), start.leaves()
    banned, steps, found = set[int](), _STEPS_IN_ALL_ROUNDS, None
    for _ in range(max(1, min(_MOST_ROUNDS, _NODES_IN_ALL_ROUNDS // nodes))):
        joins = Joins(guides, root, banned)
        forest, made = joins.forest(taxa)
        shown = tidy(with_taxa(forest, [root]), unshown_by_age(forest, made))[0]
        if not joins.unfinished:
            found = forest, shown
            break
        clusters, origin = Restrictor(forest).induce(taxa)
        growing = Growing(root)
        growing.most_steps = steps
        for shape in (*(guide.shape for guide in guides), clusters):
            checkpoint()
            growing.add(*shape)
        if (steps := steps - growing.steps) < 0:
            break
        grown = Restrictor(rooted_tree(*growing.tree())).induce(taxa)[0]
        found = grown, shown
        unfit = set(missing_splits(with_taxa(clusters, [root]), with_taxa(grown, [root])))
        if not (lowest := unfit.difference(clusters.parent[node] for node in unfit)):
            break
        banned.update(join.key for node in lowest if (join := made[origin[node]]))
    if found is None:
        return None
    shapes = [tree.topology for _, tree in kept]
    shape = least_resolved(tidy(with_taxa(found[0], [root]))[0], [*shapes, found[1]])
    require_supertree(shape, shapes, strict=False)
    return Tree(supertree.table, shape)


def _guides(start: Topology, kept: Kept, trees: TreeCollection, timetrees: Timetrees) -> list[Guide]:
    """The kept trees with their own ages, or else with those of the first supertree."""
    dates = usable_dates(start, timetrees, trees)[0]
    guides, rough = [], None
    for at, tree in kept:
        checkpoint()
        if at is not None and at in dates:
            source = timetrees[at]
        else:
            source = rough = rough or Timetree(start, node_ages(start, gathered(dates.values())))
        if (shape := tree.drawn()[0]).size > 1:
            tops = common_ancestors(Ancestry(*source.shape), *shape)
            guides.append(Guide(shape, [source.ages[top] for top in tops], at in dates))
    return guides
