import json

import pytest

from tests.inputs import EXAMPLES, hard_text
from tests.oracle import plain

COMPATIBLE, CONFLICT = EXAMPLES / "compatible.nwk", EXAMPLES / "conflict.nwk"


def test_a_yes_prints_the_supertree_alone(run):
    code, out, err = run("check", COMPATIBLE)
    assert code == 0 and "There may be others" in err
    assert plain(out) == plain((EXAMPLES / "supertree.nwk").read_text())
    assert run("check", COMPATIBLE, "--quiet") == (0, out, "")


def test_a_no_names_and_draws_the_trees(run):
    code, out, err = run("check", CONFLICT)
    assert (code, out) == (1, "")
    assert f'tree 3 "nuclear" ({CONFLICT})' in err
    assert "Tree 1 sets Homo_sapiens and Pan_troglodytes apart" in err
    assert err.count("── Gorilla_gorilla") == 2


@pytest.mark.parametrize(("path", "code"), [(COMPATIBLE, 0), (CONFLICT, 1)])
def test_saved_json_verifies(run, file, path, code):
    checked = run("check", path, "--json")
    keys = {"schema", "trees", "taxa", "warnings", "verdict", "strict", "engine", "stats"}
    assert checked.code == code and json.loads(checked.out).keys() >= keys
    saved = file(checked.out, "result.json")
    assert run("verify", path, "--result", saved)[:2] == (0, "")
    assert run("verify", EXAMPLES / "polytomy.nwk", "--result", saved).code == 1


def test_unknown_has_its_own_exit_code(run, file):
    trees = file(hard_text())
    code, out, _ = run("check", trees, "--time-limit", 0.1, "--json")
    assert (code, json.loads(out)["verdict"]) == (3, "unknown")
    assert run("verify", trees, "--result", file(out, "result.json")).code == 3


def test_output_files_change_only_on_success(run, file, tmp_path):
    target = file("old", "out.nwk")
    assert run("check", CONFLICT, "-o", target).code == 1
    assert target.read_text() == "old"
    assert run("check", COMPATIBLE, "-o", target)[:2] == (0, "")
    assert target.read_text() == run("check", COMPATIBLE).out
    assert list(tmp_path.iterdir()) == [target]


def test_an_input_is_never_overwritten(run, file):
    trees = file("((A,B),(C,D));")
    assert run("check", trees, "-o", trees).code == 2
    assert trees.read_text() == "((A,B),(C,D));"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "absent.nwk"], "absent.nwk"),
        (["check", COMPATIBLE, "--time-limit", "nan"], "time-limit"),
        (["check", COMPATIBLE, "-o", "absent/out.nwk"], "folder"),
        (["verify", COMPATIBLE, "--result", COMPATIBLE], "line 1, column 1: this is not JSON"),
        (["verify", COMPATIBLE, "--supertree", CONFLICT], "found 3 trees"),
        ([], "COMMAND"),
    ],
)
def test_bad_usage(run, arguments, words):
    code, out, err = run(*arguments)
    assert (code, out) == (2, "") and words in err


def test_names_cannot_steer_the_terminal(run, file):
    err = run("check", file("(('\x1b[2JA',B),(C,D));(('\x1b[2JA',C),(B,D));")).err
    assert "\x1b" not in err and "\\x1b[2JA" in err


def test_a_result_brings_its_thresholds_to_verify(run, file):
    genes = EXAMPLES / "genes.nwk"
    saved = file(run("check", genes, "--min-support", 70, "--json").out, "result.json")
    code, _, err = run("verify", genes, "--result", saved)
    assert code == 0 and "with min_support 70" in err
    assert run("verify", genes, "--result", saved, "--min-support", 70).code == 0
    assert run("verify", genes, "--result", saved, "--min-support", 99).code == 2
