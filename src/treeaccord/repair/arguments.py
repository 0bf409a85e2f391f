"""The arguments of a repair, and the terms that they come to."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..io.tree_weights import TreeWeights, tree_weights_of
from ..scaling import Scaling
from ..trees.collection import TreeCollection
from .costs import costs_of
from .result import Drop, RepairResult, TaxonomyFit
from .terms import Terms, resolve_keep


class Arguments(NamedTuple):
    """The arguments of :func:`treeaccord.repair`."""

    drop: Drop
    strict: bool
    weight: str | None
    tree_weights: TreeWeights | None
    ranked: bool
    keep: Iterable[str | int]
    consensus: bool
    prune: int
    backed: bool
    complete: bool
    seed: int
    scaling: Scaling

    @property
    def needs_all_ties(self) -> bool:
        return self.consensus or self.backed


def settled(trees: TreeCollection, arguments: Arguments) -> tuple[RepairResult, Terms, Fraction]:
    """A result that says only what was asked, the terms of the search, and a cost of one."""
    tree_weights, warnings = None, list[str]()
    if arguments.tree_weights is not None:
        tree_weights, warnings = tree_weights_of(arguments.tree_weights, trees)
    costs = costs_of(trees, tree_weights, by_support=arguments.weight is not None)
    trees = replace(trees, warnings=(*trees.warnings, *warnings, *costs.warnings))
    drop, strict, ranked = arguments.drop, arguments.strict, arguments.ranked
    kept_trees, kept_taxa = resolve_keep(trees, arguments.keep, drop)
    terms = Terms(drop, strict, costs.branches, kept_trees, kept_taxa, costs.trees, ranked)
    result = RepairResult(
        *trees.header(),
        drop,
        strict,
        arguments.weight,
        trees,
        tree_weights=tuple(map(float, costs.tree_weights)) if costs.tree_weights else None,
        ranked=ranked,
        edits=trees.edits,
        taxonomy=TaxonomyFit(dict(trees.edits.replaced or ())) if trees.taxonomy else None,
    )
    return result, terms, costs.unit
