"""Fitted lengths, against the tree that the inputs came from and against linear algebra."""

import json
import random
from fractions import Fraction
from itertools import combinations
from statistics import median

import pytest

import treeaccord
from benchmarks import generate
from benchmarks.scaling import distances, length_errors, random_depths, with_lengths
from tests.inputs import EXAMPLES
from treeaccord.trees.topology import Sides


def fitted(text, reference, **options):
    return treeaccord.compare(treeaccord.parse(text, **options), reference, lengths=True)


def between(tree, one, other):
    return distances(tree)[frozenset((one, other))]


@pytest.mark.parametrize("make", [generate.random_tree, generate.caterpillar])
@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("chance", [0.15, 0.5])
def test_induced_trees_at_any_rates_give_the_lengths_back(make, rooted, chance):
    errors = length_errors(200, 12, chance, 0, random.Random(1), make=make, rooted=rooted)
    assert len(errors) > 150 and max(errors) < 1e-3


def test_noise_averages_out():
    assert median(length_errors(200, 12, 0.5, 0.3, random.Random(1))) < 0.15


def rank(rows):
    rows, count = [list(map(Fraction, row)) for row in rows], 0
    while rows:
        row = rows.pop()
        if (at := next((at for at, own in enumerate(row) if own), None)) is not None:
            count += 1
            rows = [
                [a - b * own[at] / row[at] for a, b in zip(own, row, strict=True)] for own in rows
            ]
    return count


@pytest.mark.parametrize("seed", range(25))
def test_undetermined_lengths_are_those_that_the_distances_leave_free(seed):
    rng = random.Random(seed)
    shape = generate.random_tree(8, rng)
    depths = random_depths(shape, rng)
    members = [[0, 1, *rng.sample(range(2, 8), rng.randint(0, 2))] for _ in range(4)]
    true = with_lengths(shape, depths, [range(8)], rng)
    found = fitted(with_lengths(shape, depths, members, rng), true).lengths
    sides, nodes = Sides(found.tree.topology), range(1, found.tree.topology.size)
    clades = [set(found.tree.table.named(sides.below(node))) for node in nodes]
    pairs = {
        frozenset(f"t{own}" for own in two) for taxa in members for two in combinations(taxa, 2)
    }
    rows = [[len(pair & clade) % 2 for clade in clades] for pair in pairs]
    units = {node: [int(own == node) for own in nodes] for node in nodes}
    assert found.guessed == {node for node in nodes if rank([*rows, units[node]]) > rank(rows)}


def test_the_scale_is_that_of_the_average_input():
    text = "((A:1,B:2):3,C:4,D:5); ((A:3,B:6):9,C:12,D:15); ((A,B),C,D);"
    result = treeaccord.check(text, lengths=True)
    assert result.lengths.rates == (0.5, 1.5, None) and result.lengths.undetermined == 0
    assert between(result.lengths.tree, "A", "C") == pytest.approx(16)
    assert result.warnings == ("passed over for lengths, as they give none: tree 3 (text)",)
    assert result.supertree.lengths is None


def test_the_roots_two_branches_are_one_unless_rooted():
    text = "((A:1,B:1):1,(C:1,D:1):3):9;"
    assert ":4.0" in str(treeaccord.check(text, lengths=True).lengths.tree)
    rooted = treeaccord.check(treeaccord.parse(text, rooted=True), lengths=True).lengths
    assert str(rooted.tree) == "((A:1.0,B:1.0):1.0,(C:1.0,D:1.0):3.0);"
    assert rooted.undetermined == 0


def test_a_negative_length_is_zero_and_a_missing_one_is_passed_over():
    result = treeaccord.check("((A:-1,B:2):3,C:4,D);", lengths=True)
    assert between(result.lengths.tree, "A", "B") == pytest.approx(2)
    assert between(result.lengths.tree, "C", "D") == pytest.approx(4 + 2.5)
    assert (result.lengths.undetermined, len(result.warnings)) == (1, 2)


def test_a_contradicted_branch_keeps_the_mean_distance():
    tree = fitted("((A:1,C:1):3,B:1,D:1);", "((A:9,B:9):9,C:9,D:9);").lengths.tree
    assert list(distances(tree).values()) == pytest.approx([4] * 6, abs=1e-6)


def test_trees_with_no_path_in_common_keep_their_units_and_are_named():
    result = treeaccord.check("((A:1,B:1):1,C:1,D:1); (X:5,Y:5,Z:5);", lengths=True)
    assert between(result.lengths.tree, "X", "Y") == pytest.approx(10, rel=1e-4)
    assert result.lengths.undetermined >= 3 and "tree 2" in result.warnings[-1]


@pytest.mark.parametrize("unit", ["e6", "e-300", "e300"])
def test_a_tree_in_a_far_unit_across_the_same_branches_leaves_them_alone(unit):
    text = f"(A:1,B:2,(C:3,D:4):5); (X:1{unit},Y:1{unit});"
    tree = fitted(text, "((A,X),B,(C,(D,Y)));").lengths.tree
    assert between(tree, "A", "D") / between(tree, "A", "B") == pytest.approx(10 / 3, rel=1e-3)


def test_members_of_a_higher_taxon_do_not_inherit_its_length(file):
    taxonomy = file("((a,b)G,X,Y)All;", "taxonomy.nwk")
    trees = treeaccord.parse("(G:5,X:1,Y:1); ((a:1,b:1):4,X:1,Y:1);", taxonomy=taxonomy)
    assert between(treeaccord.check(trees, lengths=True).lengths.tree, "a", "b") == pytest.approx(2)


@pytest.mark.parametrize("text", ["((A,B),C,D);", "((A:0,B:0):0,C:0,D:0);"])
def test_no_lengths_at_all_is_an_error(run, file, text):
    done = run("repair", file(text), "--lengths")
    assert (done.code, done.out) == (2, "") and "trees.nwk" in done.err


@pytest.mark.parametrize(
    "words",
    [
        ["repair"],
        ["repair", "--backed", "--outgroup", "Homo_sapiens"],
        ["repair", "--consensus", "--drop", "taxa"],
        ["compare", "--reference", EXAMPLES / "supertree.nwk"],
        ["check"],
    ],
)
def test_the_printed_tree_is_that_of_the_json_and_verifies(run, file, tmp_path, words):
    inputs, out, plot = EXAMPLES / "timetrees.nwk", tmp_path / "out.nwk", tmp_path / "plot.svg"
    done = run(*words, inputs, "--lengths", "--json", "-o", out, "--plot", plot)
    result = json.loads(done.out)
    assert ":" not in result.get("supertree", "") and result["ages"] is None
    printed, saved = treeaccord.read(out)[0], treeaccord.parse(result["lengths"]["tree"])[0]
    assert distances(printed) == pytest.approx(distances(saved))
    assert "M0 5v6" in plot.read_text("utf-8")  # The scale bar.
    checked = run("verify", inputs, "--result", file(done.out, "result.json"))
    assert checked.code == 0 and "not checked" in checked.err
    result["lengths"]["tree"] = result["lengths"]["tree"].replace("Homo_sapiens", "Homo")
    assert run("verify", inputs, "--result", file(json.dumps(result), "result.json")).code == 1
