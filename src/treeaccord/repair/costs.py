"""What each branch or tree costs to drop, in whole numbers, so that ties are exact."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from ..errors import UsageError
from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import Weights, weights_of

HEAVIEST_TOTAL = 10**13
"""The most that everything may cost together. Beyond it, the bounds' rounding errors matter."""
_MOST_SUPPORT = 2**50
"""Support is never rounded. Its sum must leave the searches room to scale it up within 64 bits."""
_FEWEST_DIGITS = 3


class Costs(NamedTuple):
    """What each branch and each tree costs."""

    branches: list[Weights]
    """For each tree, by node."""
    trees: list[int]
    unit: Fraction
    """A cost of one, as the user counts."""
    tree_weights: list[Decimal] | None
    """As they were used."""
    warnings: tuple[str, ...]


def costs_of(
    trees: TreeCollection, tree_weights: Sequence[Decimal] | None, *, by_support: bool
) -> Costs:
    """A branch costs 1 or its support, times the weight of its tree."""
    branches, unit = [weights_of([1]) * tree.topology.size for tree in trees], Fraction(1)
    warnings: tuple[str, ...] = ()
    if by_support:
        values = weak.supports(trees)
        supports = weak.support_weights(trees, values)
        common = math.gcd(*{value for own in supports for value in own.values()}) or 1
        if sum(sum(own.values()) for own in supports) // common > _MOST_SUPPORT:
            raise weak.too_high_to_weigh(trees, values)
        for own, by_node in zip(branches, supports, strict=True):
            for node, support in by_node.items():
                own[node] = support // common
        unit = Fraction(weak.WEIGHT_UNIT, common)
        warnings = weak.support_warnings(trees, values, "counted as fully supported")
    if tree_weights is None:
        return Costs(branches, [1] * len(trees), unit, None, warnings)
    used, factors, scale = _in_whole_numbers(tree_weights, list(map(sum, branches)))
    if changed := [pair for pair in zip(tree_weights, used, strict=True) if pair[0] != pair[1]]:
        warnings += (
            "the tree weights have too many digits, and were rounded: {} to {}".format(*changed[0]),
        )
    branches = [
        weights_of([factor * w for w in own]) for factor, own in zip(factors, branches, strict=True)
    ]
    return Costs(branches, factors, unit * scale, used, warnings)


def _in_whole_numbers(
    weights: Sequence[Decimal], sizes: list[int]
) -> tuple[list[Decimal], list[int], Fraction]:
    """The weights with as many digits as will fit, those times a scale, and that scale."""
    for digits in range(15, _FEWEST_DIGITS - 1, -1):
        used = [Context(prec=digits).plus(weight) for weight in weights]
        exact = list(map(Fraction, used))
        scale = Fraction(
            math.lcm(*(own.denominator for own in exact)),
            math.gcd(*(own.numerator for own in exact)) or 1,
        )
        factors = [int(own * scale) for own in exact]
        if (
            sum(factor * size for factor, size in zip(factors, sizes, strict=True))
            <= HEAVIEST_TOTAL
        ):
            return used, factors, scale
    raise UsageError(
        f"the tree weights, from {min(filter(None, weights))} to {max(weights)}, are too far apart "
        "to be added exactly; for a strict order of trust, use --ranked"
    )
