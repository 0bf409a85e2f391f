import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import generate
from tests.inputs import medium_shapes, rngs
from treeaccord import parse
from treeaccord.engine import Tally
from treeaccord.rooting.search import Search, decide
from treeaccord.trees.topology import marks, restrict
from treeaccord.verify.display import failures
from treeaccord.verify.quartets import Judge


@given(rngs, st.booleans())
def test_a_yes_has_a_supertree_and_a_no_has_guilty_suspects(rng, strict):
    shapes = medium_shapes(rng)
    answer = decide(shapes, strict, Tally())
    if (supertree := answer.supertree) is not None:
        assert not list(failures(supertree, shapes, strict))
    else:
        suspects = answer.suspects
        keep = marks(suspects.taxa, 20)
        assert not Judge([restrict(shapes[i], keep) for i in suspects.trees], strict).fits()


@pytest.mark.parametrize("seed", [4, 18])
def test_loci_that_add_nothing_stay_out_of_the_search(seed):
    """With these seeds a rare taxon misleads the first guess at some roots."""
    rng = random.Random(seed)
    source = generate.random_tree(100, rng)
    shapes = generate.induced(source, generate.with_rare_taxa(100, 5000, 10, rng))
    search = Search(parse(generate.text(shapes, rng)).topologies(), False, Tally())
    assert any(search.step() for _ in range(200))
    assert len(search._roots) < 1000
