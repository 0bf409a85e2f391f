"""Ages: which inputs give them, what the dated tree promises, and how they choose a supertree."""

import json
import random
import subprocess
from statistics import fmean

import pytest

import treeaccord
from benchmarks import generate
from benchmarks.scaling import age_errors, random_depths, with_lengths, wrong_clades
from tests.inputs import EXAMPLES, SHARED, needs_shared, require_r

GOOD = "(((A:10,B:10):10,C:20):10,D:30);"


def dated(text, reference=None, **options):
    trees = treeaccord.parse(text, rooted=True, **options)
    if reference is None:
        return treeaccord.repair(trees, ages=True)
    return treeaccord.compare(trees, reference, ages=True)


def by_clade(result):
    return {"".join(sorted(own["side"])): own for own in result.to_dict()["ages"]["nodes"]}


def ages_of(result):
    return {clade: own["age"] for clade, own in by_clade(result).items()}


def assert_is_a_timetree(tree):
    shape, branch = tree.drawn()
    depths = [0.0]
    for node in range(1, shape.size):
        assert tree.lengths[branch[node]] > 0
        depths.append(depths[shape.parent[node]] + tree.lengths[branch[node]])
    tips = [depth for depth, taxon in zip(depths, shape.taxon, strict=True) if taxon >= 0]
    assert max(tips) == pytest.approx(min(tips), rel=1e-9)


def test_a_node_has_the_median_and_range_of_its_dates():
    nodes = by_clade(dated(GOOD + "((A:8,B:8):24,D:32); (A:15,B:15);"))
    assert [nodes["AB"][key] for key in ("age", "lowest", "highest", "trees")] == [10, 8, 15, 3]
    assert (nodes["ABCD"]["id"], nodes["ABCD"]["age"], nodes["ABC"]["trees"]) == (0, 31, 1)


def test_undated_nodes_are_spaced_evenly_and_marked():
    result = dated("((A:10,B:10):30,E:40);", "(((((A,B),C),D),E),F);")
    assert ages_of(result) == {"AB": 10, "ABC": 20, "ABCD": 30, "ABCDE": 40, "ABCDEF": 44}
    assert (by_clade(result)["ABC"]["trees"], by_clade(result)["ABC"]["lowest"]) == (0, None)


def test_nodes_out_of_order_are_pooled_and_kept_apart():
    result = dated("(A:12,B:12); (A:12,B:12); (A:9,C:9);", "((A,B),C);")
    assert ages_of(result)["ABC"] == 11 and 10.89 <= ages_of(result)["AB"] < 11


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        ("(((A:10,B:4):10,C:20):10,D:30);", "not ultrametric"),
        ("(((A:10.123,B:9.623):10,C:20.123):10,D:30.123);", "not ultrametric"),
        ("(((A:10,B):10,C:20):10,D:30);", "not ultrametric"),
        ("(((A,B),C),D);", "without lengths"),
        ("(((A:0.3,B:0.3):0.3,C:0.6):0.4,D:1);", "another scale"),
        ("(((A:1e7,B:1e7):1e7,C:2e7):1e7,D:3e7);", "another scale"),
        ("((X:0.5,Y:0.5):0.5,Z:1);", "another scale"),
        ("((X:1e7,Y:1e7):1e7,Z:2e7);", "another scale"),
    ],
)
def test_other_inputs_count_for_the_shape_only_and_are_named(other, reason):
    result = dated(GOOD + other)
    assert result.ages.trees == (1,) and ages_of(result)["AB"] == 10
    assert reason in result.warnings[-1] and "tree 2" in result.warnings[-1]


def test_the_scale_of_most_trees_wins():
    assert dated("(((A:1e7,B:1e7):1e7,C:2e7):1e7,D:3e7);" + GOOD * 2).ages.trees == (2, 3)
    assert "relative" in dated("((A:0.5,B:0.5):0.5,C:1);").warnings[-1]


@pytest.mark.parametrize("text", ["((A:1.2,B:1.2):2.3,C:3.6);", "((A:0.123,B:0.123):12.3,C:12.4);"])
def test_rounding_is_allowed_for(text):
    assert dated(text).ages.trees == (1,)


def test_collapsing_weak_branches_leaves_a_timetree():
    result = dated("((((A:1,B:1)99:1,C:2)10:1,D:3)99:1,E:4);", min_support=50, exclude=["E"])
    assert ages_of(result) == {"AB": 1, "ABCD": 3}


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (GOOD, [], "--rooted"),
        (GOOD, ["--rooted", "--lengths"], "only one"),
        ("((A:1,B:5):1,C:2);", ["--rooted"], "no input is a timetree"),
    ],
)
def test_what_cannot_be_dated_is_an_error(run, file, text, flags, cause):
    done = run("check", file(text), "--ages", *flags)
    assert (done.code, done.out) == (2, "") and cause in done.err


def test_ages_choose_what_the_shapes_leave_open():
    text = "((A:1,B:1):8,O:9); ((A:5,C:5):4,O:9); ((A:5,D:5):4,O:9);"
    assert ages_of(dated(text)) == {"AB": 1, "ABCD": 5, "ABCDO": 9}


def test_ages_within_the_trees_own_disagreement_choose_nothing():
    text = "(((A:50,B:50):40,P:90):10,O:100); (((A:52,C:52):33,P:85):10,O:95);"
    assert "AB" not in ages_of(dated(text))
    assert "AB" in ages_of(dated(text.replace("33,P:85):10,O:95", "38,P:90):10,O:100")))


def noisy_timetrees(rng):
    """Each has ages of its own, some another shape, and some no lengths."""
    taxa, lines = rng.randint(6, 25), []
    source = generate.random_tree(taxa, rng)
    for at in range(rng.randint(2, 7)):
        shape = generate.random_tree(taxa, rng) if rng.random() < 0.15 else source
        depths = random_depths(shape, rng, level=not at or rng.random() < 0.8)
        lines.append(with_lengths(shape, depths, [rng.sample(range(taxa), rng.randint(2, 6))], rng))
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(60))
def test_the_chosen_supertree_costs_no_more_and_verifies(seed):
    rng = random.Random(seed)
    trees = treeaccord.parse(noisy_timetrees(rng), rooted=True)
    options = rng.choice([{}, {"backed": True}, {"consensus": True}, {"drop": "trees"}])
    result = treeaccord.repair(trees, ages=True, **options)
    assert result.cost == treeaccord.repair(trees, **options).cost
    assert treeaccord.verify(trees, result=result).valid
    assert_is_a_timetree(result.ages.tree)
    sides = {own["id"]: own["side_size"] for own in result.branches}
    if "drop" not in options:
        assert all(sides[own["id"]] == own["side_size"] for own in result.ages.records()[1:])


def test_a_deep_tree_of_equal_ages_has_no_branch_of_length_zero():
    text = "(" * 3000 + "t:1" + "".join(f",t{at}:1):0" for at in range(3000)) + ";"
    assert_is_a_timetree(treeaccord.check(treeaccord.parse(text, rooted=True), ages=True).ages.tree)


@pytest.mark.parametrize("flags", [[], ["--backed"], ["--consensus"]])
def test_a_completed_tree_is_dated(run, file, flags):
    taxonomy = file("(((A,B,N)G,C)F,D)All;", "taxonomy.nwk")
    given = file(GOOD + "(G:24,C:24);"), "--rooted", "--taxonomy", taxonomy
    done = run("repair", *given, "--complete", "--ages", "--json", *flags)
    ages = json.loads(done.out)["ages"]
    assert ages["trees"] == [1, 2] and ")G:" in ages["tree"] and "N:10" in ages["tree"]
    assert run("verify", *given, "--result", file(done.out, "result.json")).code == 0


def test_every_output_has_the_ages(run, tmp_path):
    paths = {flag: tmp_path / flag for flag in ("tables", "plot", "report")}
    flags = [word for flag, path in paths.items() for word in (f"--{flag}", path)]
    given = EXAMPLES / "timetrees.nwk", "--rooted", "--ages", "--output-format", "nexus"
    done = run("repair", *given, *flags)
    assert "height=7.0,height_range={6.5,7.5},trees=2,dated=true]:" in done.out
    assert "[&id=0,height=87.0," in done.out
    assert_is_a_timetree(treeaccord.parse(done.out, rooted=True)[0])
    rows = (paths["tables"] / "ages.tsv").read_text("utf-8").splitlines()
    assert rows[1].startswith("0\t87.0\t87.0\t87.0\t1\t8\t") and len(rows) == 8
    assert "Age" in paths["plot"].read_text("utf-8")
    assert '"depths": [0' in paths["report"].read_text("utf-8")


@pytest.mark.parametrize(("format", "reader"), [("newick", "read.tree"), ("nexus", "read.nexus")])
def test_ape_takes_the_tree(run, file, tmp_path, format, reader):
    require_r()
    text = "((((A:0,B:0):3.3,C:3.3):0,D:3.3):4.4,E:7.7); (A:2,D:2); (((A,B),X),C);"
    path = tmp_path / "dated"
    run("repair", file(text), "--rooted", "--ages", "--output-format", format, "-o", path)
    script = f"t <- ape::{reader}(commandArgs(TRUE)[1]); "
    script += "cat(ape::is.ultrametric(t), all(is.finite(ape::pic(1:6, t))))"
    assert subprocess.check_output(["Rscript", "-e", script, path], text=True) == "TRUE TRUE"


@needs_shared
def test_published_timetrees():
    def repaired(path):
        return treeaccord.repair(treeaccord.read(path, rooted=True), ages=True)

    folder = SHARED / "synthesis"
    trees = [repaired(path).supertree for path in folder.glob("dated50*.trees")]
    assert len(trees) == 8
    assert sum(wrong_clades(tree, folder / "dated50.true") for tree in trees) <= 105
    mammals = repaired(folder / "mammals_dated.trees").ages.tree
    assert mammals.topology.is_binary()
    assert fmean(age_errors(mammals, folder / "mammals_dated.reference")) < 0.005
