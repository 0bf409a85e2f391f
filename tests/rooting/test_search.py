from hypothesis import given
from hypothesis import strategies as st

from tests.inputs import medium_shapes, rngs
from treeaccord.engine import Tally
from treeaccord.rooting.search import decide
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
