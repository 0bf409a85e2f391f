"""The least that must go to make the trees fit."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from ..errors import UsageError
from ..io import Trees, as_collection

if TYPE_CHECKING:
    from .result import Drop, RepairResult

DEFAULT_TIME_LIMIT = 60


def repair(
    trees: Trees,
    *,
    drop: "Drop" = "branches",
    strict: bool = False,
    weight: Literal["support"] | None = None,
    keep: str | int | Iterable[str | int] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> "RepairResult":
    """Find the fewest branches to collapse, taxa to remove or trees to leave out.

    At the time limit, or on Ctrl-C, it returns the best repair so far with a proved lower bound.

    Parameters
    ----------
    trees
        As for :func:`check`.
    drop
        ``"branches"``, ``"taxa"`` or ``"trees"``.
    strict
        Make the trees agree. Not for branches.
    weight
        With ``"support"``, a branch costs its support instead of 1.
    keep
        Taxa by name, and trees by number, name or file, that must lose nothing.
    time_limit
        In seconds; None for no limit.
    seed
        For the local search.

    Raises
    ------
    LimitError
        If time runs out before it is known whether what is kept fits together.

    Examples
    --------
    >>> import treeaccord
    >>> trees = treeaccord.parse("((A,B),(C,D)); ((A,C),(B,D)); ((A,B),(C,D),E);")
    >>> result = treeaccord.repair(trees, drop="trees")
    >>> result.dropped, result.cost, result.optimal
    ((2,), 1, True)
    """
    from .run import run_repair

    if drop not in ("branches", "taxa", "trees"):
        raise UsageError(f"what to drop must be branches, taxa or trees, not {drop!r}")
    if strict and drop == "branches":
        raise UsageError(
            "--strict does not go with dropping branches: collapsing one makes a polytomy, which "
            "agreement then demands, so it can add conflict; drop taxa or trees instead"
        )
    if weight not in (None, "support"):
        raise UsageError(f"the weight must be 'support', not {weight!r}")
    if weight is not None and drop != "branches":
        raise UsageError("only branches have support to weigh them by; use --drop branches")
    words = [keep] if isinstance(keep, str | int) else keep
    return run_repair(as_collection(trees), drop, strict, weight, words, time_limit, seed)
