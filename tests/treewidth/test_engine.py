import random
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import treeaccord
from benchmarks import generate
from tests.inputs import EXAMPLES, SHARED, known_answers, mixed_shapes, needs_shared, rngs
from tests.oracle import fits, from_shape
from treeaccord.engine import Tally
from treeaccord.rooting import search
from treeaccord.treewidth.elimination import greedy_order
from treeaccord.treewidth.engine import decide
from treeaccord.treewidth.separators import separator_order

ALONE = {"engine": "treewidth", "reduce": False}


def min_fill(graph):
    return greedy_order(graph, graph.size)


def min_degree(rng):
    """An order that breaks its ties at random."""

    def order_of(graph):
        around = dict(enumerate(map(set, graph.neighbours())))
        order = []
        while around:
            order.append(min(around, key=lambda v: len(around[v]) + 1.5 * rng.random()))
            near = around.pop(order[-1])
            for other in near:
                around[other] = (around[other] | near) - {other, order[-1]}
        return order

    return order_of


def assert_decides(shapes, strict, expected, **options):
    supertree = decide(shapes, strict, Tally(), **options).supertree
    assert (supertree is not None) == expected
    if expected:
        assert all(from_shape(supertree).displays(from_shape(shape), strict) for shape in shapes)


@given(rngs, st.booleans(), st.booleans())
def test_against_exhaustive_search(rng, strict, look_ahead):
    shapes = mixed_shapes(rng, rng.randint(5, 7), rng.randint(2, 4 if look_ahead else 3), (4, 5))
    expected = fits([from_shape(shape) for shape in shapes], strict)
    for order_of in (None, min_fill, min_degree(rng)):
        assert_decides(shapes, strict, expected, look_ahead=look_ahead, order_of=order_of)


@given(rngs, st.booleans())
@settings(max_examples=2 * settings().max_examples)
def test_against_the_rooting_search(rng, strict):
    taxa = rng.randint(10, 40)
    shapes = mixed_shapes(rng, taxa, rng.randint(2, 5), (4, taxa // 2), rng.choice([0, 0.2]))
    expected = search.decide(shapes, strict, Tally()).supertree is not None
    assert_decides(shapes, strict, expected, order_of=min_fill)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("(a,b,c,d);((a,b),(c,d));", True), ("(a,d,(b,f,h));(a,c,h,(b,d));", False)],
)
def test_cases_that_the_printed_algorithm_gets_wrong(text, expected):
    shapes = treeaccord.parse(text).topologies()
    for seed in range(20):
        order_of = min_degree(random.Random(seed))
        assert_decides(shapes, False, expected, look_ahead=False, order_of=order_of)


def test_on_an_order_from_separators():
    rng = random.Random(0)
    shapes = mixed_shapes(rng, 14, 2, (10, 12), noise=0)
    assert_decides(shapes, False, True, order_of=lambda g: separator_order(g.neighbours(), 2))


def test_a_no_from_the_width_alone_says_so():
    result = treeaccord.check(treeaccord.parse("((A,B),(C,D));((A,C),(B,D));"), **ALONE)
    assert "treewidth above 2" in result.reason and result.conflict.trees == (1, 2)


def test_the_state_budget_gives_unknown():
    rng = random.Random(0)
    shapes = generate.induced(generate.random_tree(200, rng), generate.by_chance(200, 5, 0.5, rng))
    trees = treeaccord.parse(generate.text(shapes, rng))
    states = treeaccord.check(trees, **ALONE).stats.largest_table
    result = treeaccord.check(trees, **ALONE, max_states=states - 1)
    assert result.verdict == "unknown" and "budget" in result.reason


def test_no_other_engine_is_asked_for_a_supertree(monkeypatch):
    monkeypatch.delattr(search, "Search")
    result = treeaccord.check(treeaccord.read(EXAMPLES / "compatible.nwk"), **ALONE)
    assert (result.verdict, result.engine, result.stats.rounds) == ("compatible", "treewidth", 0)


@pytest.mark.parametrize(("max_states", "engine"), [(None, "treewidth"), (1, "rooting")])
def test_auto_hands_over_when_its_budget_is_spent(monkeypatch, max_states, engine):
    monkeypatch.setattr(sys.modules["treeaccord.check.solve"], "_ROUNDS_BEFORE_TREEWIDTH", 1)
    trees = treeaccord.read(EXAMPLES / "compatible.nwk")
    result = treeaccord.check(trees, reduce=False, max_states=max_states)
    assert (result.verdict, result.engine) == ("compatible", engine)


@needs_shared
def test_known_answers():
    for case in known_answers():
        trees = treeaccord.parse("\n".join(case["trees"]))
        for strict, key in ((False, "compatible"), (True, "agree")):
            verdict = treeaccord.check(trees, strict=strict, **ALONE).verdict
            assert verdict == ("compatible" if case[key] else "incompatible"), case["id"]


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        "cases/hidden-conflict/n60-k4",
        "cases/hidden-conflict/n200-k5",
        *(f"stands/{s}" for s in ("ficus", "rosaceae", "pyron", "grasses", "miadlikowska_fungi")),
    ],
)
def test_published_sets(name):
    verdict = treeaccord.check(treeaccord.read(SHARED / f"{name}.nwk"), **ALONE).verdict
    assert verdict == ("compatible" if name.startswith("stands") else "incompatible")
