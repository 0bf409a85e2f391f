"""Which inputs are timetrees on one scale, and what they say of a tree's nodes."""

import math
from collections.abc import Callable, Iterator, Sequence
from statistics import median
from typing import NamedTuple

from ..errors import UsageError
from ..limits import checkpoint
from ..trees._compare import Ancestry
from ..trees.collection import TreeCollection
from ..trees.splits import Restrictor
from ..trees.topology import Topology, ints
from ..trees.tree import Tree
from ._paths import common_ancestors
from .links import linked_groups
from .words import named, rounded

_LEVEL, _UNEVEN = 0.001, 0.05
"""Tips within the first share of a tree's height are level, and beyond the second are not. In
between they are if rounding explains it."""
_COARSE_DIGITS = 5
"""Rounding to so many digits or more stays within the first share."""
_OTHER_SCALE, _DOUBTFUL_SCALE, _SAME_SCALE = 8, 3, 1.25
"""By these factors a tree is left out, or warned of. The last is for one with its root at 1."""
_OTHER_UNIT = 1000
"""For trees with no node in common, whose heights are all that can be compared."""


class Timetree(NamedTuple):
    """A rooted input, with the age of each node."""

    shape: Topology
    ages: list[float]

    @property
    def is_relative(self) -> bool:
        """Dating programs put the root at 1 when they have no calibration."""
        return math.isclose(self.ages[0], 1, rel_tol=_LEVEL)

    def dates(self, tree: Ancestry) -> dict[int, float]:
        """Each node dates its taxa's common ancestor in another tree; of several, the oldest."""
        shape, ages = self
        if not all(map(tree.has, taxa := shape.leaves())):
            shape, origin = Restrictor(shape).induce(ints(filter(tree.has, taxa)))
            ages = [ages[node] for node in origin]
        tops = common_ancestors(tree, *shape)
        inner = [node for node, taxon in enumerate(shape.taxon) if taxon < 0]
        return {tops[node]: ages[node] for node in reversed(inner)}


Timetrees = dict[int, Timetree]
"""By their indices among the inputs."""
Dates = dict[int, dict[int, float]]
"""Likewise, the ages that each gives the nodes of another tree."""


def timetrees_of(trees: TreeCollection) -> Timetrees:
    """The inputs that are ultrametric. It is an error if there are none."""
    if not trees.table.rooted:
        raise UsageError("--ages needs --rooted, as an age is that of a clade")
    found = {at: own for at, tree in enumerate(trees) if (own := _timetree(tree))}
    if not found:
        raise UsageError(
            f"--ages: no input is a timetree, with lengths that put all its tips level: "
            f"{named(trees, range(len(trees)))}; for other lengths use --lengths"
        )
    return found


def rooted_shape(tree: Tree) -> tuple[Topology, Sequence[int]]:
    """Like :meth:`Tree.drawn`, but at no cost for a tree that is held as it was read."""
    parent, taxon = tree.topology
    if tree.topology.leaf_count() > 2 and (parent[-1], taxon[-1]) == (0, tree.table.root):
        return Topology(parent[:-1], taxon[:-1]), range(len(parent) - 1)
    return tree.drawn()


def _timetree(tree: Tree) -> Timetree | None:
    """The tree with its ages, if it has every length and its tips are level."""
    checkpoint()
    if (given := tree.reach or tree.lengths) is None or tree.topology.leaf_count() <= 2:
        return None
    shape, branch = rooted_shape(tree)
    lengths, depths = [0.0, *map(given.__getitem__, branch[1:])], [0.0]
    for above, length in zip(shape.parent[1:], lengths[1:], strict=True):
        depths.append(depths[above] + length)
    tips = [depth for depth, taxon in zip(depths, shape.taxon, strict=True) if taxon >= 0]
    if not all(map(math.isfinite, tips)) or (height := median(tips)) <= 0:
        return None
    spread = max(max(tips) - min(tips), max(depths) - max(tips)) / height
    if spread > _UNEVEN or (spread > _LEVEL and not _is_just_rounded(shape, lengths)):
        return None
    # From the tips up, so that young nodes do not inherit the rounding of old ones.
    ages = [0.0] * shape.size
    for node in range(shape.size - 1, 0, -1):
        ages[shape.parent[node]] = ages[node] + lengths[node]
    return Timetree(shape, ages)


def _is_just_rounded(shape: Topology, lengths: list[float]) -> bool:
    """Could level tips have given these lengths, at the decimals or digits that they show?"""

    def fewest(rounding: Callable[[float, int], float], most: int) -> int:
        places = range(most)
        fits = (n for n in places if all(math.isclose(rounding(x, n), x) for x in lengths))
        return next(fits, most)

    longest = math.ceil(math.log10(max(lengths)))
    unit = 10.0 ** -fewest(round, max(0, _COARSE_DIGITS - longest))
    digits = fewest(rounded, _COARSE_DIGITS)
    low = [0.0 if taxon >= 0 else -math.inf for taxon in shape.taxon]
    high = [0.0 if taxon >= 0 else math.inf for taxon in shape.taxon]
    for node in range(shape.size - 1, 0, -1):
        above, length = shape.parent[node], lengths[node]
        last_digit = 10.0 ** (math.floor(math.log10(length)) + 1 - digits) if length > 0 else 0
        error = max(unit, last_digit if digits > 1 else 0) / 2
        low[above] = max(low[above], low[node] + length - error)
        high[above] = min(high[above], high[node] + length + error)
    return all(
        one < other for one, other, own in zip(low, high, shape.taxon, strict=True) if own < 0
    )


def usable_dates(
    shape: Topology, timetrees: Timetrees, trees: TreeCollection
) -> tuple[Dates, list[str]]:
    """The dates that each timetree on the common scale gives a rooted tree; and any warnings."""
    ancestry = Ancestry(*shape)
    dates = {at: found for at, own in timetrees.items() if (found := own.dates(ancestry))}
    dates = {at: own for at, own in dates.items() if max(own.values()) > 0}
    if not dates:
        raise UsageError("--ages: no timetree gives an age to two of the tree's taxa")
    relative = {at for at in dates if timetrees[at].is_relative}
    factors = _factors(dates, relative)
    is_mixed = len(relative) < len(dates)
    other = [at for at in dates if factors[at] > _OTHER_SCALE]
    if is_mixed:
        other = sorted({*other, *(at for at in relative if not 0 < factors[at] < _SAME_SCALE)})
    used = {at: dates[at] for at in sorted(dates.keys() - other)}
    doubtful = [at for at in used if factors[at] > _DOUBTFUL_SCALE]
    return used, list(_doubts(trees, timetrees, other, doubtful, [] if is_mixed else list(used)))


def _factors(dates: Dates, relative: set[int]) -> dict[int, float]:
    """By what factor, from 1 up, each tree's scale is off that of most; 0 if unknown."""
    indices, factors = list(dates), dict[int, float]()
    logs = [{node: math.log(age) for node, age in own.items() if age > 0} for own in dates.values()]

    def usual(values: dict[int, float]) -> float:
        """The middle value. Of two it is the earlier tree's, and roots at 1 have no say."""
        voters = [at for at in values if at not in relative] or list(values)
        voters.sort(key=values.__getitem__)
        return values[min(voters[(len(voters) - 1) // 2], voters[len(voters) // 2])]

    groups = [_offsets(group, logs, indices) for group in linked_groups(logs, least=1)]
    heights = {at: max(own.values()) for at, own in zip(indices, logs, strict=True)}
    heights_in_step: dict[int, float] = {}
    for offsets in groups:
        centre = usual(offsets)
        heights_in_step |= {at: heights[at] - own + centre for at, own in offsets.items()}
        is_anchored = not relative.issuperset(offsets) or len(relative) == len(dates)
        factors |= {at: _factor(own - centre) if is_anchored else 0 for at, own in offsets.items()}
    height = usual(heights_in_step)
    for offsets in groups:
        gaps = [heights_in_step[at] - height for at in offsets]
        if _factor(min(gaps, key=abs)) > _OTHER_UNIT:
            factors |= dict.fromkeys(offsets, math.inf)
    return factors


def _factor(difference_of_logs: float) -> float:
    return math.exp(min(abs(difference_of_logs), math.log(_OTHER_UNIT) + 1))


def _offsets(
    group: list[int], logs: list[dict[int, float]], indices: list[int]
) -> dict[int, float]:
    """The log of each tree's scale against the first's, by nodes shared with earlier ones."""
    known, offsets = dict[int, float](), {}
    for at in group:
        checkpoint()
        own = logs[at]
        offset = median([own[node] - known[node] for node in own if node in known] or [0])
        known.update({node: own[node] - offset for node in own if node not in known})
        offsets[indices[at]] = offset
    return offsets


def _doubts(
    trees: TreeCollection,
    timetrees: Timetrees,
    other_scale: Sequence[int],
    doubtful: Sequence[int],
    relative: Sequence[int],
) -> Iterator[str]:
    """Warnings of the inputs that give no ages, or may give wrong ones."""
    rest = [at for at in range(len(trees)) if at not in timetrees and len(trees[at].taxa) > 1]
    bare = [at for at in rest if trees[at].lengths is None]
    reasons = {
        "without lengths": bare,
        "not ultrametric, as some tips are not of today or lack lengths": sorted({*rest} - {*bare}),
        "on another scale than the others (root at 1, or another unit?)": other_scale,
    }
    for reason, indices in reasons.items():
        if indices:
            yield f"{reason}, and so used for the shape only: {named(trees, indices)}"
    if doubtful:
        which = named(trees, doubtful)
        yield f"used, though over {_DOUBTFUL_SCALE} times off the others' ages: {which}"
    if relative:
        yield "every timetree has its root at 1, so the ages are relative, or wrong if those differ"
