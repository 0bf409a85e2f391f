"""Finds and collapses weak branches. Where a threshold cannot be meant, it refuses to guess."""

import math
from dataclasses import replace
from fractions import Fraction

from ..errors import InputError, UsageError
from ..limits import checkpoint
from ..wording import counted, listed
from .collection import Thresholds, TreeCollection, describe
from .support import distinct_fields
from .topology import Weights, weights_of
from .tree import Tree

WEIGHT_UNIT = 10_000
_HIGHEST_WEIGHT = 1e100
"""Times the highest tree weight, and summed over all branches, it still fits a float."""
_NUMBERS = "look like node numbers, as TimeTree's, not support (--support-field 1 uses them)"

Supports = list[dict[int, float]]
"""For each tree, the support of the branches that have one."""


def supports(trees: TreeCollection) -> Supports:
    """The branches' support: from the chosen field, or else from the one that each tree has."""
    field = trees.thresholds.support_field
    values: Supports = []
    seen: set[str] = set()
    for index, tree in enumerate(trees):
        checkpoint()
        fields = {node: note.fields() for node, note in tree.notes.items()}
        seen.update(*fields.values())
        chosen = [field] if field else distinct_fields(fields.values(), tree.numbered_nodes)
        if len(chosen) > 1:
            raise UsageError(
                f"{trees.describe(index)} has several support fields ({listed(chosen)}); "
                "choose one with --support-field"
            )
        values.append(
            {n: found[key] for key in chosen for n, found in fields.items() if key in found}
        )
    if not any(values):
        what = f"support field {field!r}" if field else "support values"
        hint = f"; --support-field can be {listed(sorted(seen), most=20)}" if seen else ""
        if not field and any(tree.numbered_nodes for tree in trees):
            hint = f": their inner labels {_NUMBERS}"
        raise UsageError(f"the trees have no {what}{hint}")
    highest = [max(own.values(), default=0) for own in values]
    unit = next((index for index, top in enumerate(highest) if 0 < top <= 1), None)
    wide = next((index for index, top in enumerate(highest) if top > 1), None)
    if unit is not None and wide is not None:
        raise UsageError(
            f"the support is on mixed scales: up to {highest[unit]:g} in {trees.describe(unit)}, "
            f"but up to {highest[wide]:g} in {trees.describe(wide)}; rescale one of them"
        )
    return values


def full_support(values: Supports) -> float:
    """The top of the scale."""
    highest = max(max(own.values(), default=0) for own in values)
    return 1 if 0 < highest <= 1 else max(100, highest)


def support_weights(trees: TreeCollection, values: Supports) -> list[dict[int, int]]:
    """Each inner branch's support in whole `WEIGHT_UNIT`ths. One without counts as certain."""
    if (full := full_support(values)) > _HIGHEST_WEIGHT:
        raise too_high_to_weigh(trees, values)
    return [
        {
            node: round(max(0, own.get(node, full)) * WEIGHT_UNIT)
            for node in tree.topology.inner_branches()
        }
        for tree, own in zip(trees, values, strict=True)
    ]


def too_high_to_weigh(trees: TreeCollection, values: Supports) -> InputError:
    """The error for support that cannot be added exactly. It names the highest."""
    value, at, node = max((v, at, node) for at, own in enumerate(values) for node, v in own.items())
    side = trees.table.named(trees.table.branch_sides(trees[at].topology)(node))
    return InputError(
        f"in {describe(at + 1, replace(trees[at], source=''))}, the branch that sets apart "
        f"{listed(side)} has a support of {value:g}, which is too high to be used as a weight",
        trees[at].source,
    )


def in_units(weight: int, unit: Fraction) -> float:
    """A weight in the user's unit, as a whole number where it is one."""
    return float(weight / unit) if weight % unit else weight // unit


def rough_supports(tree: Tree) -> Weights:
    """Each branch's support from 0 to 100, by whichever field it has; 100 if it has none."""
    values = {node: own.strength() for node, own in tree.notes.items() if not tree.numbered_nodes}
    highest = max(values.values(), default=0)
    scale = 100 if 0 < highest <= 1 else 100 / max(100, highest)
    supports = weights_of([100]) * tree.topology.size
    for node, value in values.items():
        if value >= 0:
            supports[node] = round(value * scale)
    return supports


def collapse_below(trees: TreeCollection, values: Supports, threshold: float) -> TreeCollection:
    """Collapse the branches whose support is below the threshold. One with no value stays."""
    weak = ([node for node, value in own.items() if value < threshold] for own in values)
    highest = max(threshold, trees.thresholds.min_support or threshold)
    thresholds = trees.thresholds._replace(min_support=highest)
    return replace(trees, trees=tuple(map(_collapsed, trees, weak)), thresholds=thresholds)


def _collapsed(tree: Tree, branches: list[int]) -> Tree:
    """The tree without these branches. A rooted one remembers how far down its nodes were."""
    if branches and tree.table.rooted and tree.lengths is not None:
        reach, gone = (tree.reach or tree.lengths)[:], set(branches)
        for node, above in enumerate(tree.topology.parent):
            if above > 0 and above in gone:
                reach[node] += reach[above]
        tree = replace(tree, reach=reach)
    return tree.collapsed(branches)


def support_warnings(trees: TreeCollection, values: Supports, fate: str) -> tuple[str, ...]:
    """What looks wrong with the support. `fate` says what becomes of branches with none."""
    warnings = []
    numbered = [at for at, tree in enumerate(trees) if tree.numbered_nodes and not values[at]]
    if numbered and not trees.thresholds.support_field:
        warnings.append(f"{listed([*map(trees.describe, numbered)], 3)}: the labels {_NUMBERS}")
    highest = {max(own.values()): at for at, own in enumerate(values) if own}
    if highest and min(highest) <= 100 < max(highest):
        ends = min(highest), max(highest)
        low, high = (f"{top:,g} in {trees.describe(highest[top])}" for top in ends)
        warnings.append(f"the support may be on mixed scales: up to {low}, but up to {high}")
    if lacking := sum(tree.topology.split_count() for tree in trees) - sum(map(len, values)):
        warnings.append(f"{counted(lacking, 'inner branch')} with no support value {fate}")
    return tuple(warnings)


def with_min_support(trees: TreeCollection, threshold: float) -> TreeCollection:
    """Collapse the branches with less support, if the threshold fits their scale."""
    values = supports(trees)
    scale = full_support(values)
    occurs = any(threshold in own.values() for own in values)
    if not 0 <= threshold <= scale or (scale > 1 and 0 < threshold < 1 and not occurs):
        meant = threshold / 100 if scale == 1 else threshold * 100
        hint = f"; did you mean {meant:g}?" if 0 < meant <= scale else ""
        raise UsageError(
            f"a minimum support of {threshold:g} does not fit a scale of 0 to {scale:g}{hint}"
        )
    warnings = trees.warnings + support_warnings(trees, values, "kept")
    if 0 < threshold <= 100 < scale:
        warnings += (
            f"the support is on a scale that goes above 100, up to {scale:,g}, as PhyML's counts "
            f"do; a minimum of {threshold:g} is not taken as per cent, which would be "
            f"{threshold * scale / 100:,g} if {scale:,g} is the top",
        )
    return replace(collapse_below(trees, values, threshold), warnings=warnings)


def with_min_length(trees: TreeCollection, threshold: float) -> TreeCollection:
    """Collapse the shorter branches, and always those of length zero. Unknown ones stay."""
    if not threshold >= 0:
        raise UsageError(f"the minimum length must be zero or more, not {threshold:g}")
    if all(tree.lengths is None for tree in trees):
        raise UsageError("a minimum length was given, but the trees have no branch lengths")
    limit = max(threshold, math.ulp(0))
    lengths = (tree.lengths or () for tree in trees)
    short = ([node for node, length in enumerate(own) if length < limit] for own in lengths)
    thresholds = trees.thresholds._replace(min_length=threshold)
    return replace(trees, trees=tuple(map(_collapsed, trees, short)), thresholds=thresholds)


def at_thresholds(trees: TreeCollection, wanted: Thresholds) -> TreeCollection:
    """The trees as a result saw them, if they were read with the same thresholds or lower ones."""
    for key, ours, theirs in zip(wanted._fields, trees.thresholds, wanted, strict=True):
        is_lower = (
            isinstance(ours, int | float) and isinstance(theirs, int | float) and ours < theirs
        )
        if ours is not None and ours != theirs and not is_lower:
            how = "without" if theirs is None else "with another"
            raise UsageError(f"the result was made {how} --{key.replace('_', '-')}")
    trees = replace(trees, thresholds=trees.thresholds._replace(support_field=wanted.support_field))
    if wanted.min_support not in (None, trees.thresholds.min_support):
        trees = collapse_below(trees, supports(trees), wanted.min_support or 0)
    if wanted.min_length not in (None, trees.thresholds.min_length):
        trees = with_min_length(trees, wanted.min_length or 0)
    return trees
