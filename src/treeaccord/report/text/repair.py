"""A repair, in words."""

from collections.abc import Iterator

from ...limits import TIME_IS_UP
from ...repair.result import Loss, RepairResult
from ...trees.collection import TreeCollection
from ...wording import counted, listed
from .verdict import all_trees

_TREES_LISTED = 10
_DEEDS = {
    "branches": ("Collapsing", "branch"),
    "taxa": ("Removing", "taxon"),
    "trees": ("Leaving out", "tree"),
}


def headline(result: RepairResult) -> str:
    if not result:
        return "No repair: what is to be kept conflicts by itself."
    fit = "agree" if result.strict else "fit"
    if not result.dropped:
        verb = "agrees with" if result.strict else "displays"
        return f"Nothing to repair: one tree {verb} {all_trees(result)}."
    verb, noun = _DEEDS[result.drop]
    weighed = f", with a total support of {result.cost:,.10g}," if result.weight else ""
    who = "the rest" if result.drop == "trees" else all_trees(result)
    return f"{verb} {counted(len(result.dropped), noun)}{weighed} makes {who} {fit}."


def remarks(result: RepairResult) -> list[str]:
    if not result.dropped:
        return []
    if result.optimal:
        return ["That is proved to be the least. Other repairs may cost as little."]
    lines = [
        f"That is not proved to be the least; no repair costs less than {result.lower_bound:,.10g}."
    ]
    if result.reason == TIME_IS_UP:
        lines.append("The time limit ended the search; a higher --time-limit may close the gap.")
    elif result.reason is not None:
        lines.append(f"The search stopped early: {result.reason}.")
    return lines


def loss_text(loss: Loss) -> str:
    if loss.dropped:
        return "left out"
    if loss.taxa:
        return f"lost {listed(loss.taxa, 4)}"
    return f"lost {counted(loss.branches, 'branch')}"


def losers(result: RepairResult) -> list[Loss]:
    """The trees that lost something, those that lost the most first."""
    lost = (loss for loss in result.per_tree if loss.dropped or loss.taxa or loss.branches)
    return sorted(lost, key=lambda loss: 0 if loss.dropped else -(len(loss.taxa) or loss.branches))


def loss_lines(result: RepairResult, trees: TreeCollection) -> Iterator[str]:
    if result.drop == "taxa" and result.dropped:
        yield f"Removed: {listed(result.dropped, 30)}."
    losses = losers(result)
    for loss in losses[:_TREES_LISTED]:
        yield f"  {trees.describe(loss.tree - 1)}: {loss_text(loss)}"
    if len(losses) > _TREES_LISTED:
        yield f"  and {counted(len(losses) - _TREES_LISTED, 'more tree')}; --json has them all"
