"""Runs the parts of a repair one at a time."""

import random

from treeaccord import parse
from treeaccord.repair.best import BestSoFar
from treeaccord.repair.drops import drops_for
from treeaccord.repair.fit_checker import FitChecker
from treeaccord.repair.heuristics.greedy import Greedy
from treeaccord.repair.heuristics.merge import Merger
from treeaccord.repair.terms import Terms
from treeaccord.trees.topology import star, weights_of


class Parts:
    """`keep` names up to three taxa, which always fit."""

    def __init__(self, text, drop, strict=False, keep=()):
        trees, self.rng = parse(text), random.Random(0)
        weights = [weights_of([1]) * tree.topology.size for tree in trees]
        taxa = {trees.table.find(name) for name in keep}
        self.drops = drops_for(trees, Terms(drop, strict, weights, set(), taxa))
        self.merged = Merger(*self.drops.remaining(set()), self.rng).unguided()
        start = star(sorted(self.drops.conflicts.protected)) if drop == "taxa" else self.merged
        self.best = BestSoFar(self.drops, start)
        checker = FitChecker(self.drops, self.best, self.merged, self.rng)
        self.greedy = Greedy(self.drops.conflicts, checker, self.best, self.rng)

    def proved_by(self, search):
        """The least cost, which this search alone must prove."""
        while not self.best.proved and next(search, None) is not None:
            pass
        assert self.best.proved
        return self.best.lower
