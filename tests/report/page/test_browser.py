"""Drives the report in headless Chromium."""

import csv
import json
import random
import shutil

import pytest

import treeaccord
from benchmarks import generate
from tests.inputs import EXAMPLES
from tests.oracle import Plain, plain

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH")

HOSTILE = [
    "</script><script>window.hacked=1</script>",
    '<img src="absent.png" onerror="window.hacked=1">',
    '"><svg onload=window.hacked=1><!--',
    "{{ 7 * 7 }} &amp; ]]>",
    "=SUM(1,2)",
]


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def report(browser, run, tmp_path):
    """Opens a command's report, and afterwards checks that nothing went wrong in the page."""
    page, faults, path = browser.new_page(), [], tmp_path / "report.html"
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))

    def open_it(*arguments):
        assert run(*arguments, "--report", path).code in (0, 1)
        page.goto(path.as_uri())
        return page

    yield open_it
    assert (faults, page.evaluate("window.hacked")) == ([], None)
    page.close()


def choose_branch(page, label):
    branch = page.get_by_role("button", name=f"Branch {label}").first
    branch.scroll_into_view_if_needed()
    box = branch.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    return page.locator("#details").inner_text()


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    return started.value.path().read_text(encoding="utf-8-sig")


def test_search_choose_and_zoom(report):
    page = report("repair", EXAMPLES / "conflict.nwk", "--keep", "mitochondrial")
    assert page.locator("h1").inner_text().startswith("Collapsing 1 branch")
    support, contradict = choose_branch(page, "1/1").split("Contradict it: 1")
    assert "mitochondrial" in support and "nuclear" in contradict
    page.get_by_label("Find a taxon").fill("papio an")
    assert page.locator(".found").text_content() == "Papio_anubis"
    assert "monkeys" in page.locator("#details").inner_text()
    width = page.locator("#canvas svg").bounding_box()["width"]
    page.get_by_role("button", name="Zoom in").click()
    assert page.locator("#canvas svg").bounding_box()["width"] > width
    assert json.loads(download(page, "result.json"))["cost"] == 1


def test_a_comparison_s_alternatives_and_sorted_tables(report):
    page = report("compare", EXAMPLES / "loci.nwk", "--reference", EXAMPLES / "species.nwk")
    assert "9 join Gorilla_gorilla to Pan_troglodytes" in choose_branch(page, "20/16")
    main = page.locator("#details .group").first
    main.locator("summary").click()
    genes = {tree.name: plain(tree) for tree in treeaccord.read(EXAMPLES / "loci.nwk")}
    pair = {"Gorilla_gorilla", "Pan_troglodytes"}
    behind = [
        name
        for name, own in genes.items()
        if {"Homo_sapiens", *pair} <= own.taxa
        and own.displays(Plain.of(own.taxa, [frozenset(pair)]))
    ]
    assert [own.split('"')[1] for own in main.locator("li").all_inner_texts()] == behind
    page.wait_for_selector(".marked")
    assert set(page.locator(".marked").all_text_contents()) == pair

    def first(table):
        return page.locator(f"#{table}-table td").first

    assert "locus16" in first("trees").inner_text() and "Tupaia" in first("taxa").inner_text()
    page.get_by_role("button", name="Taxon", exact=True).click()
    assert first("taxa").inner_text() == "Canis_lupus"
    page.get_by_role("button", name="Share").click()
    assert page.locator("#trees-table tbody tr").first.inner_text().endswith("0.00")
    page.get_by_role("button", name="Share").click()
    first("trees").get_by_role("button").click()
    assert "Branches that it contradicts: 7" in page.locator("#details").inner_text()
    assert download(page, "branches.tsv").count("\n") == 11 and "<svg" in download(
        page, "figure.svg"
    )


@pytest.mark.parametrize("command", ["compare", "check", "repair", "count", "consensus"])
@pytest.mark.parametrize("order", [(0, 1, 2, 3), (0, 2, 1, 3)], ids=["fitting", "clashing"])
def test_hostile_names_stay_text(report, file, command, order):
    names = [f"'{name}'" for name in HOSTILE]
    first = "{4} = (({0},{1}),({2},{3}),{4});\n".format(*names)
    second = "{4} = (({0},{1}),({2},{3}),B);".format(*(names[at] for at in order), names[0])
    reference = ["--reference", file(first, "reference")] * (command == "compare")
    page = report(
        command, file(first + second, "<img src=x onerror=window.hacked=1>.nwk"), *reference
    )
    assert HOSTILE[0] in page.locator("body").text_content() and not page.locator("img").count()
    if page.locator("#search").count():
        page.locator("#search").fill("<img")
        assert page.locator(".found").text_content() == HOSTILE[1]
        assert HOSTILE[4] in choose_branch(page, "")
    rows = list(csv.reader(download(page, "inputs.csv").splitlines()))
    assert rows[1][1] == "'" + HOSTILE[4]


@pytest.mark.parametrize("source", [generate.random_tree, generate.caterpillar])
def test_a_large_tree_is_folded_and_can_be_searched(report, file, source):
    rng = random.Random(0)
    star = "(" + ",".join(f"s{at}" for at in range(500)) + ");"
    page = report("check", file(generate.text([source(5000, rng)], rng) + star))
    for name in ("t4321", "s499"):
        assert page.locator("#canvas text").count() < 500
        page.locator("#search").fill(name)
        assert page.locator(".found").text_content() == name
    if page.locator("#whole").is_enabled():
        page.locator("#whole").click()
    page.locator(".openable").first.click()
    assert "A clade of" in page.locator("#where").inner_text()
