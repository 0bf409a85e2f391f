import random

import pytest
from hypothesis import given

from benchmarks import damage, generate
from tests.inputs import mixed_shapes, rngs
from treeaccord.repair.drops.base import Remaining
from treeaccord.repair.heuristics.merge import Merger
from treeaccord.repair.ties.windows import descended, in_windows
from treeaccord.repair.work import finished
from treeaccord.trees.splits import lost_branches
from treeaccord.trees.topology import marks, restrict, taxa_of
from treeaccord.verify.quartets import Judge


def lost(supertree, shapes):
    return sum(map(len, lost_branches(supertree, shapes)))


@given(rngs)
def test_a_merger_has_each_taxon_once_and_knows_whether_it_lost_anything(rng):
    shapes = mixed_shapes(rng, 30, rng.randint(1, 8), (2, 25), noise=0.3)
    merger = Merger(*Remaining.unweighted(shapes), rng)
    merged = merger.guided(first := merger.unguided())
    assert sorted(first.leaves()) == sorted(merged.supertree.leaves()) == taxa_of(shapes)
    assert not merged.displays_all or not lost(merged.supertree, shapes)
    assert merged.displays_all == (not merged.suspects)


@given(rngs)
def test_trees_merge_without_loss_when_their_source_is_the_guide(rng):
    source = generate.random_tree(40, rng)
    members = generate.of_size(40, 6, 15, rng)
    shapes = [generate.collapsed(tree, 0.2, rng) for tree in generate.induced(source, members)]
    assert Merger(*Remaining.unweighted(shapes), rng).guided(source).displays_all


def test_one_pass_points_to_many_true_conflicts():
    rng = random.Random(0)
    source, shapes = damage.ten_trees(2000, damage.interchanges, rng)
    true = 0
    for indices, taxa in Merger(*Remaining.unweighted(shapes), rng).guided(source).suspects:
        small = [restrict(shapes[at], marks(taxa, 2000)) for at in indices]
        true += not Judge(small, False).fits()
    assert true >= 0.8 * lost(source, shapes) > 20


@pytest.mark.parametrize("most", [6, 15, 50])
@pytest.mark.parametrize("seed", range(3))
def test_windows_lose_nothing_and_mend_what_is_near(seed, most):
    rng = random.Random(seed)
    source = generate.random_tree(300, rng)
    members = generate.by_chance(300, 6, 0.5, rng)
    shapes = [generate.collapsed(tree, 0.1, rng) for tree in generate.induced(source, members)]
    tree = damage.interchanged(source, 0.2, rng)
    costs = [lost(tree, shapes)]
    for _ in range(6):
        tree = finished(in_windows(tree, *Remaining.unweighted(shapes), most, rng, descended))
        assert sorted(tree.leaves()) == list(range(300)) and tree.is_binary()
        costs.append(lost(tree, shapes))
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0] / 2
