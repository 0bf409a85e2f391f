"""The least that must go to make the trees fit."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from ..errors import UsageError, require_count
from ..io import Trees, as_collection
from ..scaling import scaling_of

if TYPE_CHECKING:
    from ..io.tree_weights import TreeWeights
    from .result import Drop, RepairResult

DEFAULT_TIME_LIMIT = 60


def repair(
    trees: Trees,
    *,
    drop: "Drop" = "branches",
    strict: bool = False,
    weight: Literal["support"] | None = None,
    tree_weights: "TreeWeights | None" = None,
    ranked: bool = False,
    keep: str | int | Iterable[str | int] = (),
    consensus: bool = False,
    prune: int = 0,
    backed: bool = False,
    complete: bool = False,
    lengths: bool = False,
    ages: bool = False,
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
    tree_weights
        What each tree and its branches count for: the path of a table, a mapping from trees'
        numbers, names or files, or one number for each tree. Others weigh 1. Not for taxa.
    ranked
        The first tree loses the least that it can, then the second, and so on.
    keep
        Taxa by name, and trees by number, name or file, that must lose nothing.
    consensus
        Also find what all the least repairs share.
    prune
        Leave up to so many wandering taxa out of that consensus, to gain the most branches.
    backed
        Also cut the supertree down to what no tie can take away. For branches, and not with
        ``consensus``.
    complete
        Also place the tips that only the taxonomy has, if the trees were read with one.
    lengths
        Fit branch lengths to the inputs'.
    ages
        Date the tree from the inputs that are timetrees. They must have been read as rooted.
        Their ages also choose among the supertrees of least cost.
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
    from .arguments import Arguments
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
    if tree_weights is not None and drop == "taxa":
        raise UsageError(
            "--tree-weights does not go with dropping taxa, as a taxon belongs to no one tree; "
            "use --keep or --ranked"
        )
    if tree_weights is not None and ranked:
        raise UsageError("--ranked and --tree-weights both say which tree to trust; give only one")
    _check_what_is_shared(drop, consensus, prune, backed)
    words = [keep] if isinstance(keep, str | int) else keep
    inputs = as_collection(trees)
    if complete and inputs.taxonomy is None:
        raise UsageError("--complete adds the species of a taxonomy, so it needs --taxonomy")
    scaling = scaling_of(inputs, lengths=lengths, ages=ages)
    costs = drop, strict, weight, tree_weights, ranked, words
    arguments = Arguments(*costs, consensus, prune, backed, complete, seed, scaling)
    result = run_repair(inputs, arguments, time_limit)
    return scaling.added(result, result.printed, result.inputs, result.supertree)


def _check_what_is_shared(drop: str, consensus: bool, prune: int, backed: bool) -> None:
    require_count(prune, "taxa to prune")
    if prune and not consensus:
        raise UsageError("--prune leaves taxa out of a consensus, so it needs --consensus")
    if backed and consensus:
        raise UsageError("--backed and --consensus each cut the supertree down; give only one")
    if backed and drop != "branches":
        raise UsageError("--backed is about the branches that repairs keep; use --drop branches")
