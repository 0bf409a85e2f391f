import json
import pickle
import random
import subprocess
import sys
from collections import Counter
from itertools import islice
from math import prod
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import treeaccord
from benchmarks import generate
from tests import oracle
from tests.inputs import EXAMPLES, SHARED, index, known_answers, mixed_shapes, needs_shared, rngs
from tests.oracle import from_shape, plain
from treeaccord import InputError, check, consensus, count, parse, read, supertrees
from treeaccord.forced.wandering import placements
from treeaccord.stand import rootable
from treeaccord.stand.stand import Stand
from treeaccord.trees.topology import occurrences


def small_trees(rng, rooted=False):
    taxa = rng.randint(4, 7 - rooted)
    shapes = mixed_shapes(rng, taxa, rng.randint(1, 4), rng.choice([(4, 5), (1, 7)]), noise=0.1)
    shapes = [generate.collapsed(shape, rng.choice([0, 0.5]), rng) for shape in shapes]
    return parse(generate.text(shapes, rng), rooted=rooted)


def shapes_of(trees):
    return [from_shape(tree.topology) for tree in trees]


@given(rngs, st.booleans())
def test_count_list_and_consensus_match_exhaustive_search(rng, rooted):
    trees = small_trees(rng, rooted)
    expected = list(oracle.supertrees(shapes_of(trees)))
    assert (count(trees).count, count(trees).exact) == (len(expected), True)
    with patch.object(rootable, "_PATIENCE", 0):
        assert count(trees).count == len(expected)
    assert Counter(shapes_of(supertrees(trees))) == Counter(expected)
    result = consensus(trees)
    if expected:
        shared = frozenset.intersection(*(tree.splits for tree in expected))
        assert from_shape(result.tree.topology).splits == shared
    else:
        assert result.tree is None and result.conflict is not None


@given(rngs)
def test_the_pivot_does_not_matter(rng):
    shapes = mixed_shapes(rng, 16, rng.randint(2, 5), (5, 12), noise=0)
    trees = parse(generate.text(shapes, rng))
    stands = [
        Stand(trees.topologies(), check(trees).supertree.topology, pivot)
        for pivot in rng.sample(range(len(trees.taxa)), 2)
    ]
    for stand in stands:
        stand.complete()
    assert stands[0].family.count == stands[1].family.count


@given(rngs)
def test_placements_match_their_definition(rng):
    trees = small_trees(rng)
    expected = list(oracle.supertrees(shapes_of(trees)))
    for tree in islice(supertrees(trees), 1 if len(trees.taxa) > 3 else 0):
        constraining = [shape for shape in trees.topologies() if shape.constrains(False)]
        for taxon, places in placements(tree.topology, constraining).items():
            rest = from_shape(tree.topology).on(set(range(len(trees.taxa))) - {taxon})
            assert places == sum(other.displays(rest) for other in expected)


def test_sampling_is_uniform():
    trees = parse("((A,B),C,D,E,F);((A,C),(D,G));")
    total, each = count(trees).count, 30
    drawn = Counter(shapes_of(treeaccord.sample(trees, total * each, seed=1)))
    assert drawn.keys() == set(oracle.supertrees(shapes_of(trees)))
    # Chi-squared, whose mean is its degrees of freedom and whose variance is twice that.
    statistic = sum((seen - each) ** 2 / each for seen in drawn.values())
    assert abs(statistic - (total - 1)) < 4 * (2 * total) ** 0.5


def double_factorial(odd):
    return prod(range(odd, 0, -2))


def test_large_polytomies_are_not_enumerated():
    cherries = ",".join(f"(a{i},b{i})" for i in range(40))
    assert count(f"({cherries});(a0,b0,X);").count == double_factorial(75) * (2 * 80 - 3)
    fan = ",".join(f"t{i}" for i in range(40))
    result = count(f"(P,(A,B),{fan});(P,(A,B),Y);")
    assert result.exact and result.count > double_factorial(79)


def test_a_count_too_long_for_str(run, file):
    trees = file("(" + ",".join(f"t{i}" for i in range(3000)) + ");")
    result = count(read(trees))
    assert result.count == double_factorial(2 * 3000 - 5) and "CountResult" in repr(result)
    assert pickle.loads(pickle.dumps(result)) == result
    code, out, _ = run("count", trees)
    assert code == 0 and len(out) > 10_000 and int(out[-30:]) == result.count % 10**29
    assert run("list", trees).code == 2 and run("list", trees, "--limit", 2).out.count(";") == 2


def test_a_deep_caterpillar():
    rng = random.Random(0)
    source = generate.caterpillar(3000, rng)
    trees = parse(
        generate.text(generate.induced(source, generate.by_chance(3000, 6, 0.7, rng)), rng)
    )
    assert consensus(trees).tree.topology.split_count() > 2000


def test_a_limit_gives_a_lower_bound(run, file, monkeypatch):
    rng = random.Random(0)
    shapes = generate.induced(generate.random_tree(40, rng), generate.by_chance(40, 4, 0.5, rng))
    trees = file(generate.text(shapes, rng))
    exact = int(run("count", trees).out)
    monkeypatch.setattr(sys.modules["treeaccord.stand.counting"], "MAX_BYTES", 20_000)
    code, out, _ = run("count", trees, "--json")
    assert code == 3 and not json.loads(out)["exact"] and 1 <= int(json.loads(out)["count"]) < exact
    assert run("list", trees, "--sample", 1)[:2] == (3, "")
    monkeypatch.setattr(sys.modules["treeaccord.stand.counting"], "MAX_BYTES", 0)
    assert run("consensus", trees, "--majority")[:2] == (3, "")
    code, out, _ = run("consensus", trees, "--json")
    assert code == 0 and json.loads(out)["tree"] and json.loads(out)["count"] is None


def test_the_commands_on_a_conflict(run):
    path = EXAMPLES / "conflict.nwk"
    assert run("count", path)[:2] == (0, "0\n")
    for command in ("list", "consensus"):
        code, out, err = run(command, path)
        assert (code, out) == (1, "") and "clash" in err
    for command in ("count", "list", "consensus"):
        code, _, err = run(command, path, "--strict")
        assert code == 2 and "polytomy" in err


def test_list_as_json_and_uniqueness(run, file):
    trees = file("((A,B),C,D,E);")
    listed = json.loads(run("list", trees, "--json").out)
    assert listed["supertrees"] == run("list", trees).out.split() and listed["count"] == "3"
    assert "unique" in run("count", file("((A,B),C,D);")).err


def test_list_ends_quietly_when_its_pipe_closes(file):
    trees = file("(A,B,C,D,E,F,G,H,I);")
    command = [sys.executable, "-m", "treeaccord", "list", trees]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


TREE = "((A,B),(C,'D d'),E);"
ROWS = {"A": "11", "B": "11", "C": "11", "D d": "10", "E": "01"}


def table(head, line):
    return head + "".join(line.format(name, *cells) + "\n" for name, cells in ROWS.items())


@pytest.mark.parametrize(
    "text",
    [
        table("5 2\n", "{0} {1} {2}"),
        table("5 2\n", "{1} {2} {0}"),
        table("5\t2\n", "{0}\t{1} {2}"),
        table("", "{0},{1},{2}"),
        table("Coverage\ntaxon;g1;g2\n", '"{0}";{1};{2}'),
        table("\t1\t2\n", "{0}\t{1}\t{2}"),
    ],
)
def test_coverage_layouts(file, text):
    trees = parse(TREE, coverage=file(text, "table"))
    assert [tree.taxa for tree in trees] == [("A", "B", "C", "D d"), ("A", "B", "C", "E")]
    assert count(trees).count == 3


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("E,0,1", "E,0,0", "E: in no locus"),
        ("E,0,1", "F,0,1", "F: in the table but not in the tree; E: in the tree but not"),
        ("E,0,1", "A,0,1", "line 5.*second row"),
        ("B,1,1", "B,1,2", "line 2.*0 or 1"),
        ("B,1,1", "B,1", "line 2.*2 values"),
    ],
)
def test_bad_coverage(file, old, new, words):
    with pytest.raises(InputError, match=words):
        parse(TREE, coverage=file(table("", "{0},{1},{2}").replace(old, new), "table"))


@needs_shared
def test_known_answers():
    for case in known_answers():
        trees = parse("\n".join(case["trees"]))
        if case.get("binary_supertrees") is not None:
            assert count(trees).count == case["binary_supertrees"], case["id"]
        if case.get("forced_splits") is not None:
            assert len(plain(consensus(trees).tree).splits) == case["forced_splits"], case["id"]


@pytest.mark.parametrize(("path", "row"), index("stands"))
def test_published_stands(path, row):
    trees = read(path)
    assert count(trees).to_dict()["count"] == row["binary_supertrees"]
    if row["counted_by"] == "prototype only":
        counts = occurrences(trees.topologies())
        pivot = sorted(range(len(counts)), key=lambda taxon: -counts[taxon])[3]
        stand = Stand(trees.topologies(), check(trees).supertree.topology, pivot)
        stand.complete()
        assert stand.family.count == int(row["binary_supertrees"])


@needs_shared
@pytest.mark.parametrize("layout", ["gentrius", "terraphast"])
@pytest.mark.parametrize(("name", "total"), [("carnivora", 29133), ("pyron", 2205)])
def test_published_matrices(name, total, layout):
    folder = SHARED / "stands/matrices"
    assert count(read(folder / f"{name}.tree", coverage=folder / f"{name}.{layout}")).count == total


def test_the_given_tree_of_a_terrace_counts_at_any_limit():
    trees = treeaccord.read(EXAMPLES / "supertree.nwk", coverage=EXAMPLES / "coverage.csv")
    checked = treeaccord.check(trees, time_limit=0)
    assert (checked.verdict, checked.engine) == ("compatible", "coverage")
    assert 1 <= treeaccord.count(trees, time_limit=0).count <= treeaccord.count(trees).count
    assert treeaccord.check(trees, engine="rooting").engine == "rooting"
