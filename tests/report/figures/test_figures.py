from xml.etree import ElementTree

import pytest
from hypothesis import given

import treeaccord
from benchmarks import generate
from tests.inputs import EXAMPLES, hard_text, rngs
from treeaccord.report.figures.folding import fold, fold_around


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter() if node.tag.endswith("text")]


@given(rngs)
def test_folding_accounts_for_every_taxon(rng):
    shape = generate.collapsed(generate.random_tree(200, rng), rng.choice([0, 0.5, 1]), rng)
    names, wanted = tuple(map(str, range(200))), rng.sample(range(200), 5)
    folded, around = fold(shape, names, 30), fold_around(shape, names, wanted)
    for shown in (folded, around):
        assert sum(item.folded or 1 for item in shown if item.label) == 200
        assert sum(bool(item.label) for item in shown) <= 30
    assert {item.label for item in around if item.label and not item.folded} == set(
        map(str, wanted)
    )


@pytest.mark.parametrize("command", ["check", "repair", "count", "consensus"])
@pytest.mark.parametrize("text", ["(('<a&\x01>',B),(C,D));", "'<a&\x01>';", "('<a&\x01>',B);"])
@pytest.mark.parametrize("flags", [[], ["--rooted"]])
def test_a_plot_is_well_formed_whatever_the_names(run, file, tmp_path, command, text, flags):
    plot, report = tmp_path / "plot.svg", tmp_path / "report.html"
    assert run(command, file(text), *flags, "--plot", plot, "--report", report).code == 0
    assert "<a&\\x01>" in texts(plot.read_text()) and "<a&" not in report.read_text()


def test_an_unknown_verdict_has_a_report(run, file, tmp_path):
    path = tmp_path / "report.html"
    assert run("check", file(hard_text()), "--time-limit", 0.1, "--report", path).code == 3
    assert "<h1>Unknown" in path.read_text()


def test_results_draw_themselves_in_a_notebook():
    trees = treeaccord.read(EXAMPLES / "conflict.nwk")
    assert texts(treeaccord.check(trees)._repr_svg_()).count("Gorilla_gorilla") == 2
    assert "1/1" in texts(treeaccord.repair(trees)._repr_svg_())
    assert "Incompatible" in treeaccord.count(trees)._repr_html_()
    assert "Lemur catta" in texts(trees[1]._repr_svg_())
    assert treeaccord.verify(trees, supertree=trees[0])._repr_svg_() is None
