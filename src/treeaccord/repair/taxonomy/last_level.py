"""The taxonomy as one more input, after the trees' own least repair is known.

It is a second search, which starts from that repair and takes only what is no worse for the trees.
So however hard it is, it cannot touch their cost or its proof.
"""

from contextlib import suppress
from dataclasses import replace
from random import Random

from ...limits import TimeLimitError, overtime, unlimited
from ...trees.splits import lost_branches
from ...trees.topology import Topology, Weights, weights_of
from ...trees.tree import Tree
from ..heuristics.merge import Merger
from ..result import RepairResult
from ..terms import Terms
from ..workspace import GRACE, Workspace

_TO_FILL_IN = 3 * GRACE
"""Seconds past the limit for adding the clades that fit as things stand."""


def last_level(result: RepairResult, last: Tree, terms: Terms | None, rng: Random) -> Workspace:
    """The problem with the taxonomy `last`. Without the trees' `terms`, their repair is fixed."""
    assert result.supertree is not None
    start = result.supertree.topology
    trees = (*(result.inputs if terms else result.repaired), last)
    if terms is None:
        weights = [_ones(tree.topology) for tree in trees]
        terms = Terms("branches", strict=False, weights=weights, trees=set(range(len(trees) - 1)))
    else:
        scale = 1 if terms.ranked else last.topology.split_count() + 1
        weights = [weights_of([scale * weight for weight in own]) for own in terms.weights]
        terms = terms._replace(weights=[*weights, _ones(last.topology)])
    filled = start
    with suppress(TimeLimitError), overtime(_TO_FILL_IN):
        filled = _filled_in(result, last.topology, rng)
    space = Workspace(replace(result.inputs, trees=trees), terms, start, rng)
    with unlimited():
        for supertree in (start, filled):
            space.best.offer(space.drops.shared.narrowed(supertree))
    return space


def _filled_in(result: RepairResult, last: Topology, rng: Random) -> Topology:
    """A repair's supertree with those clades that are quickly seen to fit."""
    assert result.supertree is not None
    shapes = [*(tree.topology for tree in result.repaired), last]
    return Merger(shapes, list(map(_ones, shapes)), rng).guided(result.supertree.topology).supertree


def clades_at_a_glance(result: RepairResult, rng: Random) -> tuple[int, int]:
    """About how many of the taxonomy's clades a repair loses, and less how many it has in all."""
    assert result.supertree is not None and result.inputs.taxonomy is not None
    taxa = result.supertree.topology.leaves()
    last = result.inputs.taxonomy.as_input(result.inputs.table, taxa)[0]
    if not last.split_count():
        return 0, 0
    return len(lost_branches(_filled_in(result, last, rng), [last])[0]), -last.split_count()


def _ones(tree: Topology) -> Weights:
    return weights_of([1]) * tree.size
