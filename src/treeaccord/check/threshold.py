"""The lowest support threshold at which the trees fit."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

from ..errors import LimitError
from ..io import Trees, as_collection
from ..limits import within
from ..scaling import scaling_of
from ..trees import weak
from . import check
from .result import CheckResult
from .solve import EngineName


@dataclass(frozen=True, repr=False)
class ThresholdResult(CheckResult):
    """The :class:`CheckResult` of the trees at the lowest threshold at which they fit.

    If there is none, it is that at the top of the scale.

    Attributes
    ----------
    highest_collapsed
        The highest support that went; None if no branch did.
    """

    highest_collapsed: float | None

    @property
    def threshold(self) -> float | None:
        """0, a support value that occurs, or the top of the scale; None if the trees do not fit."""
        return self.thresholds.min_support if self else None

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "threshold": self.threshold,
            "highest_collapsed": self.highest_collapsed,
        }


def find_support(
    trees: Trees,
    *,
    engine: EngineName = "auto",
    reduce: bool = True,
    time_limit: float | None = None,
    max_states: int | None = None,
    lengths: bool = False,
    ages: bool = False,
) -> ThresholdResult:
    """Find the lowest ``min_support`` at which the trees are compatible.

    Collapsing more branches never adds conflict, so a binary search finds it. The parameters are
    those of :func:`check`.

    Examples
    --------
    >>> import treeaccord
    >>> trees = treeaccord.parse("((A,B)95,(C,D)); ((A,C)60,(B,D));")
    >>> treeaccord.find_support(trees).threshold
    95.0
    """
    collection = as_collection(trees)
    scaling = scaling_of(collection, lengths=lengths, ages=ages)
    values = weak.supports(collection)
    occurring = sorted({value for own in values for value in own.values() if value >= 0})
    levels = sorted({0, *occurring, weak.full_support(values)})
    warnings = collection.warnings + weak.support_warnings(collection, values, "kept")
    results: dict[float, ThresholdResult] = {}

    def fits(level: float) -> bool:
        collapsed = weak.collapse_below(collection, values, level)
        found = check(collapsed, engine=engine, reduce=reduce, max_states=max_states)
        answer: dict[str, Any] = vars(found) | {"warnings": warnings}
        highest = max((value for value in occurring if value < level), default=None)
        results[level] = ThresholdResult(**answer, highest_collapsed=highest)
        if found.verdict == "unknown":
            raise LimitError(found.reason)
        return bool(found)

    try:
        with within(time_limit):
            lowest = levels[min(bisect_left(levels, x=True, key=fits), len(levels) - 1)]
    except LimitError:
        return next(reversed(results.values()))
    return scaling.added(results[lowest], results[lowest].supertree, collection)
