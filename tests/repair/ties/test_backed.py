"""The backed tree, held against a search through all trees."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import treeaccord
from tests.inputs import EXAMPLES, SHARED, needs_shared, rngs
from tests.oracle import Plain, from_shape, plain
from tests.repair.test_repair import hopeless
from tests.repair.ties.test_consensus import options_for_branches
from treeaccord import UsageError, repair, verify

# The first two tie on (A,B) against (A,C). Nothing places X or Y.
WANDERER = "((A,B),C,(D,(E,(F,G)))); ((A,C),B,(D,(E,(F,G)))); (X,Y,A);"


@given(rngs, st.booleans(), st.booleans())
def test_it_displays_what_all_least_repairs_keep_and_no_more(rng, weighted, rooted):
    trees, asked, options, branches = options_for_branches(rng, weighted, rooted)
    result = repair(trees, backed=True, **asked)
    assert verify(trees, result=result).valid
    if not options:
        assert result.backed is None
        return
    order = list if result.ranked else sum
    least = min(order(option.losses) for option in options)
    unsafe = set().union(*(own.dropped for own in options if order(own.losses) == least))
    safe = [split for key, split in branches.items() if key not in unsafe]
    backed = from_shape(result.backed.tree.topology)
    assert result.backed.proved and from_shape(result.supertree.topology).displays(backed)
    assert all(map(backed.displays, safe))
    for split in backed.splits:
        assert not all(map(Plain(backed.taxa, backed.splits - {split}).displays, safe))
    assert [own["backed"] for own in result.branches].count(True) == len(backed.splits)


def test_a_star_explains_itself_and_the_backed_tree_is_not_one(run, file):
    _, out, err = run("repair", path := file(WANDERER), "--consensus")
    assert not plain(out).splits
    assert "taxa can sit on many branches at no cost (X on 13, Y on 13" in err
    assert "--prune" in err and "--backed" in err
    _, out, err = run("repair", path, "--backed")
    assert plain(out).on("ABCDEFG") == plain("(A,B,C,(D,(E,(F,G))));")
    assert "Backed: 3 of the supertree's 4 inner branches, proved." in err and "a guess" in err
    assert "--backed" not in run("repair", EXAMPLES / "genes.nwk", "--consensus").err


def test_the_figure_report_and_tables_mark_it(run, file, tmp_path):
    outputs = "--plot", tmp_path / "a.svg", "--report", tmp_path / "a.html", "--tables", tmp_path
    _, out, _ = run("repair", file(WANDERER), "--backed", "--json", "--outgroup", "G", *outputs)
    assert json.loads(out)["backed"]["tree"].startswith("(G,")
    assert "Backed: needed" in (figure := (tmp_path / "a.svg").read_text("utf-8"))
    assert "Not backed" in figure and "The backed branches" in (tmp_path / "a.html").read_text(
        "utf-8"
    )
    marks = [line.split("\t")[-1] for line in (tmp_path / "branches.tsv").read_text().splitlines()]
    assert sorted(marks) == ["FALSE", "TRUE", "TRUE", "TRUE", "backed"]


def test_one_that_is_not_proved_says_so(run, file):
    path = file("\n".join(map(str, hopeless())))
    code, out, err = run("repair", path, "--backed", "--time-limit", 0.5, "--json")
    saved = json.loads(out)
    assert code == 0 and not saved["backed"]["proved"] and saved["backed"]["reason"]
    assert "Not proved" in err and {own["backed"] for own in saved["branches"]} == {None}
    assert run("verify", path, "--result", file(out, "result.json")).code == 0
    saved["backed"]["proved"] = True
    assert "called proved" in verify(treeaccord.read(path), result=saved).problems[0]


@pytest.mark.parametrize(
    ("supertree", "backed", "words"),
    [
        ("((A,B),C,(D,E));", "((A,C),B,(D,E));", "contracted"),
        ("((A,B),C,(D,E));", "((A,B),C,D);", "contracted"),
        ("((A,B),C,(D,E));", "((A,B),C,(D,E));", "1 branch that the inputs can spare"),
        ("((A,B),C,(D,E));", "(A,B,C,(D,E));", "can spare"),
        ("((A,B),C,D,E);", "(A,B,C,D,E);", "does not display"),
    ],
)
def test_a_damaged_one_is_rejected(supertree, backed, words):
    trees = "((A,B),C,D); (A,B,E);"
    saved = repair(trees, backed=True).to_dict() | {"supertree": supertree}
    saved["backed"]["tree"] = backed
    assert words in verify(trees, result=saved).problems[0]


@pytest.mark.parametrize("options", [{"consensus": True}, {"drop": "taxa"}, {"drop": "trees"}])
def test_options_that_do_not_go_with_it(options):
    with pytest.raises(UsageError, match="--backed"):
        repair(WANDERER, backed=True, **options)


@needs_shared
def test_a_published_set_with_no_firm_branch():
    found = repair(treeaccord.read(SHARED / "truth/smidgen500_s20_r0.trees"), backed=True).backed
    assert found.proved and found.tree.topology.split_count() > 380
