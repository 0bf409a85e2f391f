"""Carries out a saved repair on the inputs, to see what it leaves and what it costs."""

from fractions import Fraction
from operator import mul

from ..errors import InputError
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
    raise InputError(f"{drop!r} is not something that a repair drops", saved.source)


def _without_trees(numbers: list[int], trees: TreeCollection, weights: list[Fraction]) -> Applied:
    gone = {number for number in numbers if 1 <= number <= len(trees)}
    left = [star(()) if at in gone else tree.topology for at, tree in enumerate(trees, 1)]
    wrong = ["a dropped tree is named twice, or is not in the input"] * (len(gone) < len(numbers))
    return left, float(sum(weights[number - 1] for number in gone)), wrong


def _without_taxa(names: list[str], trees: TreeCollection) -> Applied:
    gone = {trees.table.find(name) for name in names} - {None}
    keep = trees.table.flags(taxon for taxon in range(len(trees.taxa)) if taxon not in gone)
    wrong = ["a dropped taxon is named twice, or is in no input"] * (len(gone) < len(names))
    return [restrict(tree.topology, keep) for tree in trees], len(gone), wrong


def _without_branches(saved: Saved, trees: TreeCollection) -> Applied:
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
            wrong.append(
                f"tree {at + 1} has no further inner branch that sets apart {listed(names)}"
            )
        else:
            gone[at].add(branch)
    losses = [Fraction(len(nodes)) for nodes in gone]
    if saved.content.get("weight") == "support":
        pairs = zip(weak.support_weights(trees, weak.supports(trees)), gone, strict=True)
        losses = [
            Fraction(sum(map(own.__getitem__, nodes)), weak.WEIGHT_UNIT) for own, nodes in pairs
        ]
    cost = float(sum(map(mul, losses, saved.tree_weights(len(trees)))))
    left = [tidy(tree.topology, nodes)[0] for tree, nodes in zip(trees, gone, strict=True)]
    return left, cost, wrong


class _BranchFinder:
    def __init__(self, tree: Topology) -> None:
        sides = Sides(tree)
        self._place = {taxon: place for place, taxon in enumerate(sides.leaves)}
        self._branch = {sides.span(node): node for node in tree.inner_branches()}

    def find(self, side: list[int | None]) -> int | None:
        """Below a branch is a run of leaves: this side, or else the other."""
        places = {self._place[taxon] for taxon in side if taxon in self._place}
        if not places or len(places) < len(side):
            return None
        run = range(min(places), max(places) + 1)
        if len(run) == len(places) and run in self._branch:
            return self._branch[run]
        start = next((place for place in range(len(self._place)) if place not in places), 0)
        run = range(start, start + len(self._place) - len(places))
        return None if any(place in run for place in places) else self._branch.get(run)
