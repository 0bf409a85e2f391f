"""The *firm* branches: those that every binary supertree of least cost has.

What no least repair drops is *safe*, and every such supertree displays it. So the branches that the
safe parts force are firm. A few more are firm because each way to lose them costs more; those are
found by repairing again, within one polytomy.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...check.contract import least_resolved
from ...errors import LimitError
from ...forced import forced_branches
from ...forced.pruning import best_pruning, pruning_hint
from ...forced.supertrees import Supertrees
from ...limits import unlimited, why_stopped
from ...trees.topology import NO_TREE, Topology, restrict, tidy
from ...trees.tree import Tree
from ..best import Repair, Ties
from ..drops.base import Drops
from ..drops.branches import BranchDrops
from ..drops.taxa import TaxonDrops
from ..drops.trees import TreeDrops
from ..result import RepairConsensus
from .least import LeastBranches, LeastSupertrees, without
from .lost_taxa import lost_taxa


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
    return RepairConsensus(shown, proved, names, len(ties), reason, hint, always, sometimes)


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
    """Part each input into its safe branches and the loose ones, which some tie drops."""
    terms, safe, loose = drops.terms, [], []
    for at, tree in enumerate(drops.shared.inputs.topologies()):
        branches, weights = tree.inner_branches(), terms.weights[at]
        # A branch of no weight binds no one, even if no repair needs to drop it.
        free = drops.free_branches(at)
        doubtful = set(drops.branches_of(ties.ever, at)).difference(free)
        safe.append(tidy(tree, [*doubtful, *free])[0])
        if doubtful:
            loose.append(without((tree, weights), [v for v in branches if v not in doubtful]))
    safe = [tree for tree in safe if tree.split_count()]
    return _Tied(LeastBranches(example, safe, loose, terms.ranked))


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
