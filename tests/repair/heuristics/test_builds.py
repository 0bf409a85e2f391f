"""The ways in which BUILD goes on where it is stuck, against the rooting search."""

import random

import pytest
from hypothesis import given

from benchmarks import damage, generate
from tests.inputs import SHARED, mixed_shapes, needs_shared, rngs
from tests.oracle import sides_of
from tests.repair.heuristics.test_tangled import workspace_for
from treeaccord import read, repair
from treeaccord.check.solve import Method, solve
from treeaccord.repair.drops.base import Remaining
from treeaccord.repair.heuristics._growing import Growing
from treeaccord.repair.heuristics.merge import Merger
from treeaccord.repair.heuristics.multilevel import coarse_to_fine
from treeaccord.repair.heuristics.regain import regain
from treeaccord.repair.work import finished
from treeaccord.trees.splits import lost_branches
from treeaccord.trees.topology import from_parents, tidy, two_sided, with_taxa


def lost(supertree, shapes):
    return sum(map(len, lost_branches(supertree, shapes)))


@given(rngs)
def test_a_growing_tree_has_just_the_clusters_that_fit_with_those_before(rng):
    root, kept, growing = 25, [], Growing(25)
    growing.most_steps, verdicts = 10**9, []
    for shape in mixed_shapes(rng, root, rng.randint(2, 9), (3, 14), noise=0.4):
        growing.add(*shape)
        clades = sides_of(shape)
        for node in shape.inner_branches():
            split = two_sided(clades[node], [*(clades[0] - clades[node]), root])
            fits = solve([*kept, split], Method()).supertree is not None
            kept += [split] if fits else []
            verdicts.append((split, fits))
    parent, taxon = growing.tree()
    supertree = from_parents([*parent, 0], [*taxon, root])
    assert sorted(supertree.leaves()) == list(range(root + 1))
    assert all(fits == (not lost(supertree, [split])) for split, fits in verdicts)


@given(rngs)
def test_a_guided_merger_keeps_what_its_guide_displays(rng):
    shapes = mixed_shapes(rng, 25, rng.randint(2, 9), (4, 14), noise=0.3)
    guide = generate.collapsed(generate.random_tree(25, rng), rng.choice([0, 0.5]), rng)
    guide = rng.choice([guide, Merger(*Remaining.unweighted(shapes), rng).unguided()])
    merged = Merger(*Remaining.unweighted(shapes), rng).guided(guide).supertree
    pairs = zip(lost_branches(merged, shapes), lost_branches(guide, shapes), strict=True)
    assert merged is not guide and all(set(after) <= set(before) for after, before in pairs)


def test_regaining_finds_branches_that_fit_far_away():
    rng = random.Random(0)
    source, shapes = damage.thinly_spread(400, 40, rng, size=30, share=0)
    space = workspace_for([with_taxa(shape, [400]) for shape in shapes], "branches")
    start = generate.collapsed(from_parents([*source.parent, 0], [*source.taxon, 400]), 0.5, rng)
    space.best.repair = before = space.best.repair_by(space.drops.shared.narrowed(start))
    list(regain(space.drops, space.best, rng))
    assert before.cost > 100 and space.best.repair.cost == 0


@pytest.mark.parametrize("outgroups", [0, 1])
def test_coarse_to_fine_needs_no_roots(outgroups):
    rng = random.Random(outgroups)
    source, shapes = damage.studies(1500, 180, outgroups, rng)
    shapes = [tidy(shape)[0] for shape in shapes]
    supertree = finished(coarse_to_fine(*Remaining.unweighted(shapes), 1500, rng))
    assert sorted(supertree.leaves()) == list(range(1500))
    assert lost(supertree, shapes) <= 1.05 * lost(source, shapes)


@needs_shared
def test_the_birds_by_rank():
    trees = read(*sorted((SHARED / "synthesis").glob("aves_prepared*")), rooted=True)
    result = repair(trees, ranked=True)
    assert (result.cost, result.optimal) == (7353, True)
