"""The compiled steps against their plain twin, table by table."""

from hypothesis import given
from hypothesis import strategies as st

from tests.inputs import mixed_shapes, rngs
from tests.oracle import sides_of
from tests.treewidth.twin.program import Program
from treeaccord.trees.topology import renumber
from treeaccord.treewidth import _narrow, _wide
from treeaccord.treewidth._arms import Arms
from treeaccord.treewidth.graph import glue


def arms_of(shapes, taxa, strict):
    """A soft vertex's arms have the most taxa behind them; among equals, children come first."""
    arms = {}
    for shape in shapes:
        sides, inner = sides_of(shape), [0, *shape.inner_branches()]
        vertex = dict(enumerate(shape.taxon)) | {
            v: at for at, v in enumerate(inner, taxa + len(arms))
        }
        for node in inner:
            behind = {child: len(sides[child]) for child in shape.children()[node]}
            behind |= {shape.parent[node]: len(sides[0] - sides[node])} if node else {}
            ends = sorted(behind, key=lambda end: -behind[end])[: None if strict else 3]
            arms[vertex[node]] = [vertex[end] for end in ends]
    return arms


@given(rngs, st.booleans(), st.sampled_from([_narrow, _wide]))
def test_each_table_has_as_many_states_as_the_twin_s(rng, strict, module):
    shapes, original = renumber(mixed_shapes(rng, 7, 2, (4, 6)))
    graph, taxa = glue(shapes, len(original)), len(original)
    twin = Program(graph.neighbours(), taxa, arms_of(shapes, taxa, strict), strict)
    kernel, ahead = (
        module.Program(Arms(shapes, taxa, strict), own, 10**9) for own in (False, True)
    )
    tables = [(twin.edge(*own), kernel.edge(*own), ahead.edge(*own)) for own in graph.edges()]
    rng.shuffle(tables)
    while pairs := [
        (a, b) for a in tables for b in tables if a is not b and a[0].scope & b[0].scope
    ]:
        one, other = min(pairs, key=lambda own: (own[0][0].scope | own[1][0].scope).bit_count())
        if (one[0].scope | other[0].scope).bit_count() > 5:
            break
        plain = twin.join(one[0], other[0])
        compiled, filtered = (
            p.join(one[at], other[at], 10**6) for at, p in ((1, kernel), (2, ahead))
        )
        assert compiled.size == len(plain.states) >= filtered.size
        assert sum(1 << vertex for vertex in compiled.scope()) == plain.scope
        tables = [own for own in tables if own is not one and own is not other]
        tables.append((plain, compiled, filtered))
