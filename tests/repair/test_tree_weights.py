import json
from unittest.mock import Mock

import highspy
import pytest

from treeaccord import InputError, UsageError, parse, repair, verify

TREES = "first = ((A,B)50,C,D);\n'gene 2' = ((A,C)20,B,D);\nthird = ((A,C)20,B,D);"


@pytest.mark.parametrize(
    "table",
    [
        "1\t2.5\n",
        "tree,weight\nfirst,2.5\n",
        "Study;Worth\r\nfirst;2,5\r\ngene 2;1\r\n",
        '\ufeff"first","2,5"\ngene 2,1\n',
        "first,2,5\n",
        "# weights\n\nfirst 2,5\ngene_2   1\n",
        "1\t25e-1\t\n",
    ],
)
def test_layouts(run, file, table):
    path = file(TREES)
    code, out, _ = run("repair", path, "--tree-weights", file(table, "weights"), "--json")
    assert (code, json.loads(out)["tree_weights"], json.loads(out)["cost"]) == (0, [2.5, 1, 1], 2)
    assert run("verify", path, "--result", file(out, "result.json")).code == 0


@pytest.mark.parametrize("word", ["{}", "b.nwk", "b"])
def test_a_file_stands_for_all_its_trees(run, file, word):
    paths = file("((A,B),C,D);", "a.nwk"), file("((A,C),B,D);" * 2, "b.nwk")
    table = file(f"{word.format(paths[1])},0.25", "weights")
    assert "total weight of 0.5," in run("repair", *paths, "--tree-weights", table).err


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("1,2\nfourth,1\n", "line 2, column 1: there is no tree 'fourth'"),
        ("4,1\n", "line 1, column 1: there is no tree '4'"),
        ("tree,weight\n1,-2\n", "line 2, column 1: the weight of '1' is negative"),
        ("1,high\n", "line 1, column 1: the weight of '1' is no number"),
        ("2,1\n1,nan\n", "line 2, column 1: the weight of '1' is no number"),
        ("2,1\n1,1e999\n", "line 2, column 1: the weight of '1' is no number"),
        ("1,2\nfirst,2\n", 'line 2, column 1: tree 1 "first"'),
        ("1\t2\t3\n", "line 1, column 1: expected two columns"),
        ("first\n", "line 1, column 1: expected two columns"),
        ("tree,weight\n", "expected rows"),
        ("1,1e-30\n", "--ranked"),
    ],
)
def test_bad_tables(run, file, table, words):
    code, out, err = run("repair", file(TREES), "--tree-weights", file(table, "weights"))
    assert (code, out) == (2, "") and words in err


def test_weights_multiply_with_support_and_are_verified():
    trees = parse(TREES)
    result = repair(trees, weight="support", tree_weights={"first": 0.7})
    assert (result.cost, result.lower_bound, result.dropped[0].tree) == (35, 35, 1)
    assert not verify(trees, result=result.to_dict() | {"tree_weights": None})


def test_decimal_weights_tie_exactly():
    assert repair(TREES, tree_weights=[0.3, 0.1, 0.2]).tied


def test_long_weights_are_rounded_with_a_warning():
    result = repair(TREES, tree_weights=[1 / 3, 1 / 7, 1])
    assert result.optimal and "rounded" in result.warnings[-1]
    assert result.cost == result.tree_weights[0] == pytest.approx(1 / 3, 1e-5)


@pytest.mark.parametrize(
    "options",
    [
        {"tree_weights": [1, 2]},
        {"tree_weights": [1, 1, 1], "drop": "taxa"},
        {"tree_weights": [1, 1, 1], "ranked": True},
        {"prune": 1},
        {"prune": -1, "consensus": True},
    ],
)
def test_options_that_make_no_sense(options):
    with pytest.raises(UsageError):
        repair(TREES, **options)


THIRDS = (
    "(t6,(t5,t0),(t1,t2)); (t7,(t3,t4),t5); (t3,((t1,t6),(t4,t7)),t0); (t2,((t7,t6),t0),t4);"
    "(((t3,t0),t7),t6,(t1,t2)); (((t5,t1),t3),(t6,t0),t7);"
)


def test_weights_of_full_precision():
    result = repair(THIRDS, tree_weights=[own / 3 for own in (1, 2, 1, 1, 1, 2)])
    assert result.optimal and result.cost == pytest.approx(7 / 3)


def test_a_repair_does_without_the_linear_programs(monkeypatch):
    least = repair(THIRDS).cost
    failing = Mock(return_value=highspy.HighsStatus.kError)
    monkeypatch.setattr(highspy.Highs, "run", failing)
    result = repair(THIRDS)
    assert failing.called and (result.cost, result.optimal) == (least, True)


@pytest.mark.parametrize("weight", ["1e308", "1e-320"])
def test_weights_out_of_range(run, file, weight):
    table = file(f"2,{weight}\n1,{weight}\n3,{weight}\n", "weights")
    code, out, err = run("repair", file(TREES), "--tree-weights", table)
    assert (code, out) == (2, "") and "weights, line 1" in err and "out of range" in err
    with pytest.raises(InputError, match="tree_weights"):
        verify(TREES, result=repair(TREES).to_dict() | {"tree_weights": [1e308] * 3})


@pytest.mark.parametrize("supports", [(20, "1e300"), ("1e308", "1.1e308"), (3, "1e17")])
def test_support_too_high_to_weigh(run, file, supports):
    path = file("((A,B){},C,D);\n((A,C){},B,D,E);".format(*supports))
    code, out, err = run("repair", path, "--weight", "support")
    assert (code, out) == (2, "")
    assert "trees.nwk: in tree 2, the branch that sets apart A and C" in err


def test_support_far_below_zero_weighs_nothing():
    assert repair("((A,B)-1e308,C,D);((A,C)5,B,D);", weight="support").cost == 0
