import json

import pytest

from treeaccord import UsageError, parse, repair, verify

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
