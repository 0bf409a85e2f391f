import pytest
from hypothesis import given

import treeaccord
from benchmarks.truth import wrong_branches
from tests.inputs import SHARED, medium_shapes, needs_shared, rngs
from tests.oracle import from_shape, plain
from treeaccord import repair
from treeaccord.check.solve import Method, solve
from treeaccord.repair.ties.placement import well_placed


@pytest.mark.parametrize("step", [1, -1])
def test_of_two_ties_the_better_supported_stays(step):
    trees = ["((A,B)95,C,(D,E)80);", "((A,C)60,B,(D,E)80);"][::step]
    result = repair(trees)
    assert result.tied and plain(result.supertree) == plain("((A,B),C,(D,E));")


@given(rngs)
def test_placing_keeps_all_the_taxa_and_branches(rng):
    shapes = medium_shapes(rng)
    if supertree := solve(shapes, Method()).supertree:
        placed = from_shape(well_placed(supertree, shapes, rng.choice([None, shapes[0].taxon[-1]])))
        assert placed.taxa == set(supertree.leaves())
        assert all(placed.displays(from_shape(shape)) for shape in shapes)


@needs_shared
def test_the_order_of_the_input_matters_little_and_the_seed_fixes_the_answer():
    path = SHARED / "truth/smidgen500_s20_r0.trees"
    lines = path.read_text().split()
    results = [repair(lines[::step]) for step in (1, -1, 1)]
    assert str(results[0].supertree) == str(results[2].supertree)
    true = treeaccord.read(path.with_suffix(".true"))[0]
    assert all(own.optimal and wrong_branches(own.supertree, true) < 150 for own in results)
