"""The *firm* branches: those that every binary supertree of least cost has.

What no least repair drops is *safe*, and every such supertree displays it. So the branches that the
safe parts force are firm. A few more are firm because each way to lose them costs more; those are
found by repairing again, within one polytomy.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...check.contract import least_resolved
from ...errors import LimitError
from ...forced import forced_branches
from ...forced.pruning import best_pruning, pruning_hint
from ...forced.supertrees import Supertrees
from ...forced.wandering import placements
from ...limits import unlimited, why_stopped
from ...trees.taxa import Taxa
from ...trees.topology import NO_TREE, Topology, renumber, restrict
from ...trees.tree import Tree
from ..best import Repair, Ties
from ..drops.base import Drops
from ..drops.branches import BranchDrops
from ..drops.taxa import TaxonDrops
from ..drops.trees import TreeDrops
from ..result import RepairConsensus, Wandering
from .backed import safe_parts, unsafe_branches
from .least import LeastBranches, LeastSupertrees, without
from .lost_taxa import lost_taxa
from .windows import resolved

_FEW = 0.25
"""Where under this part of the supertree's branches are firm, the consensus says why."""
_PLACES_IN_A_POLYTOMY = 3
"""A taxon with no more places costs only one branch."""
_FREEST_NAMED = 3


class _Tied(NamedTuple):
    """The supertrees of least cost, and the taxa or trees that all or only some of them drop."""

    supertrees: Supertrees
    always: tuple[int, ...] | tuple[str, ...] = ()
    sometimes: tuple[int, ...] | tuple[str, ...] = ()


def firm_consensus(
    drops: Drops,
    ties: Ties,
    example: Topology,
    repaired: Sequence[Topology],
    prune: int,
    reason: str | None,
) -> RepairConsensus:
    """What the least repairs share.

    `example` is a supertree of the `repaired` trees. `reason` is why ties may be missing.
    """
    table, proved = drops.shared.inputs.table, reason is None
    with unlimited():
        supertrees, always, sometimes = _tied(drops, ties, example, repaired)
    if isinstance(drops, TreeDrops):
        lost: set[int] = set()
        try:
            for taxon in lost_taxa(drops, ties, only_seen=not proved):
                lost.add(taxon)
        except (LimitError, MemoryError, KeyboardInterrupt) as error:
            proved, reason = False, why_stopped(error)
        supertrees = supertrees.without(lost.intersection(example.leaves()))
    if not proved:
        supertrees = Supertrees(example, supertrees.necessary).without(supertrees.hidden)
    forced: list[int] = []
    hint, pruned = None, tuple[int, ...]()
    try:
        if proved and not isinstance(drops, BranchDrops):
            supertrees.others = [supertrees.completed(_lifted(drops, own)) for own in ties.examples]
        for branch in forced_branches(supertrees):
            forced.append(branch)
        _, pruned, more = best_pruning(supertrees, forced, prune, table.root)
        hint = None if prune else pruning_hint(supertrees, forced, table)
        forced += more
    except (LimitError, MemoryError, KeyboardInterrupt) as error:
        reason = reason or why_stopped(error)
    with unlimited():
        tree = Tree(table, supertrees.without(pruned).consensus(forced))
    shown, names = tree if tree.taxa else None, table.named(pruned)
    found = RepairConsensus(shown, proved, names, len(ties), reason, hint, always, sometimes)
    if drops.strict or tree.topology.split_count() >= _FEW * example.split_count():
        return found
    with unlimited():
        return replace(found, wandering=_wandering(example, repaired, table))


def _wandering(example: Topology, repaired: Sequence[Topology], table: Taxa) -> Wandering:
    """Each place of a taxon that the repaired trees allow gives another supertree of least cost."""
    (small,), taxa = renumber([example])
    places = placements(resolved(small).relabel(taxa), repaired)
    freest = sorted(places, key=lambda taxon: (-places[taxon], taxon))
    loose = [own for own in freest if places[own] > _PLACES_IN_A_POLYTOMY and own != table.root]
    named = tuple((table.names[taxon], places[taxon]) for taxon in loose[:_FREEST_NAMED])
    return Wandering(len(loose), named)


def _lifted(drops: Drops, tie: Repair) -> Topology:
    supertree, left, _ = drops.lift(tie.supertree)
    return least_resolved(
        supertree, (tree.topology for tree in left if tree and tree.topology.size)
    )


def _tied(drops: Drops, ties: Ties, example: Topology, repaired: Sequence[Topology]) -> _Tied:
    if isinstance(drops, BranchDrops):
        return _tied_branches(drops, ties, example)
    if isinstance(drops, TaxonDrops):
        return _tied_taxa(drops, ties, example, repaired)
    assert isinstance(drops, TreeDrops)
    return _tied_trees(drops, ties, example, repaired)


def _tied_branches(drops: BranchDrops, ties: Ties, example: Topology) -> _Tied:
    """The safe branches bind every member. The loose ones, which some tie drops, have a cost."""
    loose = []
    for at, tree in enumerate(drops.shared.inputs.topologies()):
        if doubtful := unsafe_branches(drops, ties, at).difference(drops.free_branches(at)):
            others = [node for node in tree.inner_branches() if node not in doubtful]
            loose.append(without((tree, drops.terms.weights[at]), others))
    return _Tied(LeastBranches(example, safe_parts(drops, ties), loose, drops.terms.ranked))


def _tied_taxa(
    drops: TaxonDrops, ties: Ties, example: Topology, repaired: Sequence[Topology]
) -> _Tied:
    """The consensus is on the taxa that always stay."""
    inputs, old = drops.shared.inputs, drops.shared.old_number
    ever, always = ({old[taxon] for taxon in own} for own in (ties.ever, ties.always))
    staying = set(example.leaves()) - ever
    keep, trees = inputs.table.flags(staying - {inputs.table.root}), inputs.topologies()
    safe, terms = [restrict(tree, keep) for tree in trees], drops.terms._replace(taxa=staying)
    possible = bytes([taxon not in always for taxon in range(inputs.table.size)])
    trees = [restrict(tree, possible) for tree in trees]
    supertrees = LeastSupertrees(example, safe, repaired, trees, terms)
    named = inputs.table.named
    return _Tied(
        supertrees.without(ever.intersection(example.leaves())), named(always), named(ever - always)
    )


def _tied_trees(
    drops: TreeDrops, ties: Ties, example: Topology, repaired: Sequence[Topology]
) -> _Tied:
    """The trees that always stay are safe. Any taxa that may be lost are hidden later."""
    trees, terms = drops.shared.inputs.topologies(), drops.terms
    ever, always = drops.inputs_in(ties.ever) | terms.free_trees(), drops.inputs_in(ties.always)
    staying = set(range(len(trees))) - ever
    safe = [trees[at] for at in sorted(staying) if trees[at].constrains(terms.strict)]
    trees = [NO_TREE if at in always else tree for at, tree in enumerate(trees)]
    supertrees = LeastSupertrees(example, safe, repaired, trees, terms._replace(trees=staying))
    numbers = (tuple(at + 1 for at in sorted(own)) for own in (always, ever - always))
    return _Tied(supertrees, *numbers)
