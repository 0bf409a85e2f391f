"""The compiled steps against their plain twin, table by table."""

from functools import reduce

from hypothesis import given
from hypothesis import strategies as st

import treeaccord
from tests.inputs import mixed_shapes, rngs
from tests.oracle import sides_of
from tests.treewidth.twin.program import Program
from tests.treewidth.twin.shapes import placements
from treeaccord.trees.topology import renumber
from treeaccord.treewidth.graph import glue
from treeaccord.treewidth.graph._arms import Arms
from treeaccord.treewidth.program import _narrow, _wide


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


def joined(text, edges, *, look_ahead=False):
    """The twin's table of some edges, and the size of the compiled one."""
    shapes = treeaccord.parse(text).topologies()
    graph = glue(shapes, 4)
    twin = Program(graph.neighbours(), 4, arms_of(shapes, 4, False), False)
    kernel = _narrow.Program(Arms(shapes, 4, False), look_ahead, 10**9)
    plain = reduce(twin.join, (twin.edge(*edge) for edge in edges))
    compiled = reduce(lambda *two: kernel.join(*two, 100), (kernel.edge(*edge) for edge in edges))
    return plain.states, compiled.size


def test_the_examples_that_open_the_steps_files():
    quartets, (a, b, u, x) = "(a,b,(c,d));(a,c,(b,d));", (0, 1, 4, 6)
    A, B, U, X = (1 << vertex for vertex in (a, b, u, x))
    [(shape, taken, _)], size = joined(quartets, [(u, a), (u, b)])
    assert (shape, taken[u], size) == ((B, B | U), A | B, 1)
    assert len(set(placements(shape, A | B | U, X, A | B, True))) == 6
    states, size = joined(quartets, [(u, a), (u, b), (x, a)])
    on_x_u_b = {(taken[u], taken[x]) for shape, taken, _ in states if shape == (X, X | U)}
    assert on_x_u_b == {(B, U | B), (B | X, 0)} and len(states) == size == 5
    assert joined(quartets, [(u, a), (u, b), (x, a)], look_ahead=True)[1] < 5

    star, (d, s) = "(a,b,c,d);(a,d,(b,c));", (3, 4)
    (_, (_, _, covers)), size = joined(star, [(s, a), (s, d)])
    assert size == 2 and len(covers) == 3 and all(own == (1 << s,) for own, _ in covers.values())
