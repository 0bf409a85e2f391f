"""Carries out a saved repair on the inputs, to see what it leaves and what it costs."""

from fractions import Fraction
from operator import mul

from ..trees import weak
from ..trees.collection import TreeCollection
from ..trees.topology import Sides, Topology, restrict, star, tidy
from ..wording import listed
from .saved import Saved

Applied = tuple[list[Topology], float, list[str]]
"""What is left of each tree, the cost, and what is wrong with the list of what was dropped."""


def apply_repair(saved: Saved, trees: TreeCollection) -> Applied:
    drop = saved.get("drop", str)
    if drop == "trees":
        return _without_trees(saved.each("dropped", int), trees, saved.tree_weights(len(trees)))
    if drop == "taxa":
        return _without_taxa(saved.each("dropped", str), trees)
    if drop == "branches":
        return _without_branches(saved, trees)
    raise saved.error(f"{drop!r} is not something that a repair drops")


def _without_trees(numbers: list[int], trees: TreeCollection, weights: list[Fraction]) -> Applied:
    gone = {number for number in numbers if 1 <= number <= len(trees)}
    left = [star(()) if at in gone else tree.topology for at, tree in enumerate(trees, 1)]
    cost = float(sum(weights[number - 1] for number in gone))
    wrong = "a dropped tree is named twice, or is not in the input"
    return left, cost, [wrong] if len(gone) < len(numbers) else []


def _without_taxa(names: list[str], trees: TreeCollection) -> Applied:
    gone = {trees.table.find(name) for name in names} - {None}
    keep = trees.table.flags(taxon for taxon in range(len(trees.taxa)) if taxon not in gone)
    wrong = ["a dropped taxon is named twice, or is in no input"] if len(gone) < len(names) else []
    return [restrict(tree.topology, keep) for tree in trees], len(gone), wrong


def _without_branches(saved: Saved, trees: TreeCollection) -> Applied:
    """Collapse each dropped branch, which the result names by its tree and one side."""
    gone: list[set[int]] = [set() for _ in trees]
    finders: dict[int, _BranchFinder] = {}
    wrong = []
    for entry in (Saved(content, saved.source) for content in saved.each("dropped", dict)):
        at, names = entry.get("tree", int) - 1, entry.each("side", str)
        branch = None
        if 0 <= at < len(trees):
            finders[at] = finders.get(at) or _BranchFinder(trees[at].topology)
            branch = finders[at].find([trees.table.find(name) for name in names])
        if branch is None or branch in gone[at]:
            side = listed(names)
            wrong.append(f"tree {at + 1} has no further inner branch that sets apart {side}")
        else:
            gone[at].add(branch)
    losses = [Fraction(len(nodes)) for nodes in gone]
    if saved.content.get("weight") == "support":
        pairs = zip(weak.support_weights(trees, weak.supports(trees)), gone, strict=True)
        totals = (sum(weights[node] for node in nodes) for weights, nodes in pairs)
        losses = [Fraction(total, weak.WEIGHT_UNIT) for total in totals]
    cost = float(sum(map(mul, losses, saved.tree_weights(len(trees)))))
    left = [tidy(tree.topology, nodes)[0] for tree, nodes in zip(trees, gone, strict=True)]
    return left, cost, wrong


class _BranchFinder:
    """Finds a tree's inner branches by the taxa on one side."""

    def __init__(self, tree: Topology) -> None:
        sides = Sides(tree)
        self._place = {taxon: place for place, taxon in enumerate(sides.leaves)}
        self._branch = {sides.span(node): node for node in tree.inner_branches()}

    def find(self, side: list[int | None]) -> int | None:
        """The branch with this side, if any. Either it or the other side is a run of leaves."""
        places = {self._place[taxon] for taxon in side if taxon in self._place}
        if not places or len(places) < len(side):
            return None
        run = range(min(places), max(places) + 1)
        if len(run) == len(places) and run in self._branch:
            return self._branch[run]
        start = next((place for place in range(len(self._place)) if place not in places), 0)
        run = range(start, start + len(self._place) - len(places))
        return None if any(place in run for place in places) else self._branch.get(run)
