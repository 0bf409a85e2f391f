"""Runs the examples of the README, the docs, the docstrings and each --help."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import treeaccord
from tests.inputs import EXAMPLES, PROJECT, require_r
from tests.oracle import sides_of

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md"))]
COMMANDS = ("check", "repair", "compare", "count", "list", "consensus", "verify", "info")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def shell(command):
    done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.stdout.decode()


def meaning(output):
    """A tree counts by its branches and their labels, not by the order that it is written in."""
    return [branches(line) if re.fullmatch(r"\(.*;", line) else line for line in output.split("\n")]


def branches(newick):
    (tree,) = treeaccord.parse(newick)
    below = [frozenset(tree.table.named(side)) for side in sides_of(tree.topology)]
    return {
        (frozenset([side, below[0] - side]), tree.notes.get(node))
        for node, side in enumerate(below)
    }


@each_page
@pytest.mark.parametrize("other_ties", [False, True])
def test_examples_print_what_the_page_shows(page, other_ties, clone, monkeypatch):
    """An example must have only one right answer, whichever way the solvers break ties."""
    if other_ties:
        monkeypatch.setenv("PYTHONPATH", str(PROJECT / "tests/other_ties"), prepend=os.pathsep)
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, _, expected = example.partition("\n")
            assert meaning(shell(command)) == meaning(expected), command
    text = "\n".join(blocks(page, "pycon"))
    session = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(session).failed == 0


@pytest.mark.parametrize(("page", "language"), [("use-from-r", "r"), ("use-a-cluster", "python")])
def test_scripts_print_what_their_comments_show(page, language, clone):
    if language == "r":
        require_r()
    else:
        pytest.importorskip("distributed")
    (script,) = blocks(PROJECT / f"docs/how-to/{page}.md", language)
    Path("script").write_text(script, "utf-8")
    program = "Rscript" if language == "r" else sys.executable
    printed = subprocess.check_output([program, "script"], text=True, timeout=120)
    assert printed.splitlines() == re.findall(r"(?m)^# ?> (.*)", script)


@each_page
def test_only_installs_and_benchmarks_go_unrun(page):
    assert set(re.findall(r"^```(\w+)", page.read_text("utf-8"), re.M)) <= {
        "console",
        "pycon",
        "sh",
        {"use-from-r": "r", "use-a-cluster": "python"}.get(page.stem),
    }
    assert all("pip install" in block for block in blocks(page, "sh"))


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]+)(?:#([^)]+))?\)", page.read_text("utf-8")):
        headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text("utf-8"), re.M)
        assert not anchor or anchor in [title.lower().replace(" ", "-") for title in headings]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_ends_with_an_example_and_the_reference_has_its_options(run, clone, command):
    words = run(command, "--help").out
    example = words.splitlines()[-1].split()
    assert example[:2] == ["treeaccord", command] and run(*example[1:]).code == 0
    reference = (PROJECT / "docs/commands.md").read_text("utf-8")
    assert all(
        f"`{flag}" in reference for flag in set(re.findall(r"--[-a-z]+", words)) - {"--help"}
    )


@pytest.mark.parametrize("name", sorted(set(treeaccord.__all__) - {"__version__"}))
def test_public_names_are_documented(name):
    thing = getattr(treeaccord, name)
    assert thing.__doc__ and f"`{name}" in (PROJECT / "docs/python.md").read_text("utf-8")
    for example in doctest.DocTestFinder().find(thing, name, globs={}):
        assert doctest.DocTestRunner().run(example).failed == 0


def test_the_version_is_the_same_everywhere(run):
    version = treeaccord.__version__
    assert f'version = "{version}"' in (PROJECT / "pyproject.toml").read_text("utf-8")
    assert f"version: {version}" in (PROJECT / "CITATION.cff").read_text("utf-8")
    assert run("--version").out == f"treeaccord {version}\n"
