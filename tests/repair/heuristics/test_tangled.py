"""Inputs that conflict everywhere, on which BUILD and the windows alone do badly."""

import random
from unittest.mock import Mock

import pytest
from hypothesis import given

from benchmarks import damage
from tests.inputs import mixed_shapes, rngs
from treeaccord import parse
from treeaccord.limits import TimeLimitError
from treeaccord.repair.drops.base import Remaining
from treeaccord.repair.heuristics import merge
from treeaccord.repair.search import search
from treeaccord.repair.terms import Terms
from treeaccord.repair.tuning import Budget, price
from treeaccord.repair.workspace import side_problem
from treeaccord.trees.splits import lost_branches
from treeaccord.trees.topology import taxa_of
from treeaccord.verify.quartets import Judge


def workspace_for(shapes, drop):
    terms = Terms(drop, False, Remaining.unweighted(shapes).weights, set(), set())
    return side_problem(shapes, terms, random.Random(0))


@given(rngs)
def test_a_merger_with_no_budget_still_has_each_taxon_once(rng):
    shapes = mixed_shapes(rng, 30, rng.randint(1, 8), (2, 25), noise=0.5)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Budget, "is_spent", Mock(return_value=True))
        first = merge.Merger(*Remaining.unweighted(shapes), rng).unguided()
        merged = merge.Merger(*Remaining.unweighted(shapes), rng).guided(first)
    assert sorted(first.leaves()) == sorted(merged.supertree.leaves()) == taxa_of(shapes)
    assert merged.displays_all or merged.suspects


@pytest.mark.parametrize("drop", ["branches", "trees"])
def test_a_little_work_gets_near_the_source_tree(drop):
    source, shapes = damage.scattered(300, 600, 15, 3, random.Random(1))
    count = len if drop == "branches" else bool
    goal = 1.02 * sum(map(count, lost_branches(source, shapes)))
    space, spent = workspace_for(shapes, drop), 0
    for work in search(space):
        if space.best.repair.cost <= goal or (spent := spent + price(work)) > 3e6:
            break
    assert space.best.repair.cost <= goal


def test_the_waves_that_were_done_in_time_are_not_thrown_away(monkeypatch):
    rng = random.Random(0)
    _, shapes = damage.scattered(200, 60, 25, 0, rng)
    steps = [merge.Merger._merged, Mock(side_effect=TimeLimitError)]
    monkeypatch.setattr(merge.Merger, "_merged", lambda *given: steps.pop(0)(*given))
    space = workspace_for(shapes, "branches")
    whole = lost_branches(space.merged, space.drops.trees).count([])
    assert not steps and whole >= 10


@pytest.mark.parametrize("strict", [False, True])
def test_a_tree_that_says_the_same_stands_in_for_one_of_a_conflict(strict):
    three = "((a,b),(c,d));((a,c),(b,e));((a,e),(d,b));"
    others = "(((a,b),f),(c,d));((a,c),(b,f));((a,f),(c,e));"
    shapes = parse(three + others).topologies()
    terms = Terms("trees", strict, Remaining.unweighted(shapes).weights, set(), set())
    drops = side_problem(shapes, terms, random.Random(0)).drops
    conflict = dict(enumerate(drops.trees[:3]))
    assert not Judge(list(conflict.values()), strict).fits()
    drops.learn(conflict)
    assert list(drops.conflicts.clashes) == [((0, 3), (1,), (2,))]
