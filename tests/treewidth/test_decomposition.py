import dataclasses
import json
import random
from functools import cache

import pytest
from hypothesis import given

import treeaccord
from benchmarks import generate
from benchmarks.inputs import dense
from tests.inputs import EXAMPLES, rngs, small_texts
from treeaccord import DisplayGraph, UsageError, parse
from treeaccord.trees.topology import ints
from treeaccord.treewidth.decomposition import elimination, from_order
from treeaccord.treewidth.decomposition.separators import separator_order
from treeaccord.treewidth.graph import Graph


def graph_of(size, edges):
    return Graph(size, ints(u for u, _ in edges), ints(v for _, v in edges))


def treewidth(graph):
    """The best of all elimination orders."""

    @cache
    def best(left, edges):
        widths = []
        for vertex in left:
            near = {v for edge in edges if vertex in edge for v in edge} - {vertex}
            fill = {frozenset([u, v]) for u in near for v in near if u < v}
            rest = frozenset(edge for edge in edges if vertex not in edge) | fill
            widths.append(max(len(near), best(left - {vertex}, rest)))
        return min(widths, default=0)

    return best(frozenset(range(graph.size)), frozenset(map(frozenset, graph.edges())))


@given(rngs)
def test_the_bounds_enclose_the_treewidth(rng):
    chance = rng.random()
    graph = graph_of(8, [(u, v) for u in range(8) for v in range(u) if rng.random() < chance])
    upper = from_order(graph, elimination.greedy_order(graph, 8)).width
    assert elimination.lower_bound(graph) <= treewidth(graph) <= upper


@given(rngs)
def test_decompositions_are_valid(rng):
    graph = DisplayGraph(parse("".join(small_texts(rng)) + rng.choice(["", "X;", "(X,Y);(Y,X);"])))
    decomposition = graph.decompose()
    decomposition.validate(graph)
    nice = decomposition.nice(graph)
    nice.validate(graph)
    assert nice.width == decomposition.width


@pytest.mark.parametrize("k", [12, 40])
def test_clusters_reach_the_width_of_a_supertree(k):
    graph = DisplayGraph(dense(200, k, chance=0.7)(random.Random(k)))
    for decomposition in (graph.decompose(), graph.decompose_bounded()):
        decomposition.validate(graph)
        assert decomposition.width <= k


@given(rngs)
def test_going_depth_first_changes_no_bag(rng):
    graph = graph_of(12, [(u, v) for u in range(12) for v in range(u) if rng.random() < 0.2])
    given_order = rng.sample(range(12), 12)
    order = elimination.measured(graph, given_order)
    before, after = from_order(graph, given_order), from_order(graph, order.vertices)
    assert set(map(frozenset, before.bags)) == set(map(frozenset, after.bags))
    assert order.width == before.width


def test_the_validators_reject_any_damage():
    graph = DisplayGraph(treeaccord.read(EXAMPLES / "compatible.nwk"))
    plain = graph.decompose()
    with pytest.raises(UsageError, match="no bag has the edge"):
        dataclasses.replace(plain, bags=(plain.bags[0][:1], *plain.bags[1:])).validate(graph)
    nice = plain.nice(graph)
    for at, node in enumerate(nice.nodes):
        for damaged in (node._replace(bag=node.bag ^ {0}), node._replace(children=(0, 0))):
            nodes = (*nice.nodes[:at], damaged, *nice.nodes[at + 1 :])
            with pytest.raises(UsageError):
                treeaccord.NiceDecomposition(nodes).validate(graph)


@given(rngs)
def test_separators_never_reject_a_graph_of_small_treewidth(rng):
    k = rng.randint(1, 3)
    cliques, edges = [list(range(k))], []
    for vertex in range(k, 80):
        clique = rng.choice(cliques)
        edges += [(other, vertex) for other in clique if rng.random() < 0.9]
        cliques.append([*rng.sample(clique, k - 1), vertex])
    graph = graph_of(80, edges)
    order = separator_order(graph.neighbours(), k)
    assert sorted(order) == list(range(80)) and from_order(graph, order).width <= 4 * k + 4


@pytest.mark.parametrize("compatible", [True, False])
def test_the_approximation_takes_over_from_a_heuristic_that_fails(monkeypatch, compatible):
    monkeypatch.setattr(elimination, "heuristic_order", lambda *_: None)
    monkeypatch.setattr(elimination, "lower_bound", lambda *_: 0)
    rng = random.Random(0)
    one, other = generate.random_tree(300, rng), generate.random_tree(300, rng)
    graph = DisplayGraph(parse(generate.text([one, one if compatible else other], rng)))
    decomposition = graph.decompose_bounded()
    assert (decomposition is not None) == compatible
    if compatible:
        decomposition.validate(graph)
        assert decomposition.width <= 4 * 2 + 4


def test_info_exports_pace_files(run, file, tmp_path):
    gr, td = tmp_path / "d.gr", tmp_path / "d.td"
    trees = file("((A,B),(C,D));((A,C),(B,D));")
    code, out, _ = run("info", trees, "--json", "--graph", gr, "--decomposition", td)
    assert code == 0 and json.loads(out)["treewidth"] == {"lower": 3, "upper": 3}
    head, *edges = (line.split() for line in gr.read_text().splitlines() if line[0] != "c")
    assert head == ["p", "tw", "8", "10"] and len(edges) == 10
    head, *lines = (line.split() for line in td.read_text().splitlines())
    bags = [set(line[2:]) for line in lines if line[0] == "b"]
    assert head == ["s", "td", str(len(bags)), "4", "8"] and len(lines) == 2 * len(bags) - 1
    assert all(any(set(edge) <= bag for bag in bags) for edge in edges)
    assert "so they are incompatible" in run("info", trees).out
