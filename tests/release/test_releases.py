"""What a release offered, and what users stored with it, must go on working."""

import json
import pickle
import tomllib

import pytest

import treeaccord
from tests.inputs import PROJECT
from tests.release import surface
from treeaccord.cli import exits

# Two releases call themselves 0.1.0. The second is named for its commit too.
RELEASES = [surface.HERE / "0.1.0", surface.HERE / "0.1.0-2a1c90c"]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def holds(whole, part):
    """Keys may have been added, at any depth."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@each_release
def test_nothing_public_has_gone(release):
    released = set((release / "surface.txt").read_text().splitlines())
    assert sorted(released - surface.facts()) == []


def test_the_exit_codes_that_no_ordinary_run_reaches():
    assert (exits.INTERNAL, exits.INTERRUPTED) == (4, 130)


@each_release
def test_pickles_load_whole(release):
    things = pickle.loads((release / "objects.pickle").read_bytes())
    for name, content in json.loads((release / "objects.json").read_text()).items():
        assert holds(things[name].to_dict(), content), name
        assert pickle.loads(pickle.dumps(things[name])) == things[name] and repr(things[name])
    for name in ("incompatible", "threshold", "repair of branches", "repair of taxa", "no repair"):
        assert treeaccord.verify(things["trees"], result=things[name]).valid, name
        assert "<svg" in treeaccord.to_html(things[name], things["trees"])
    assert str(things["tree"]) == str(treeaccord.read(surface.INPUTS / "clash.nwk")[0])
    things["decomposition"].validate(things["graph"])
    things["nice decomposition"].validate(things["graph"])
    assert str(things["error"]) == "a file, line 1, column 2: a cause"


@each_release
def test_saved_results_verify_as_json_and_as_pickles(release):
    things = pickle.loads((release / "objects.pickle").read_bytes())
    contents = json.loads((release / "objects.json").read_text())
    verifiable = treeaccord.CheckResult | treeaccord.RepairResult | treeaccord.Comparison
    names = [name for name in contents if isinstance(things[name], verifiable)]
    assert len(names) >= 7
    for name in names:
        trees = treeaccord.read(
            surface.INPUTS / ("fit.nwk" if name == "compatible" else "clash.nwk")
        )
        assert treeaccord.verify(trees, result=contents[name]).valid, name
        assert treeaccord.verify(trees, result=things[name]).valid, name


def test_the_version_is_one_everywhere():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
    assert project["version"] == treeaccord.__version__
    assert f"\nversion: {treeaccord.__version__}\n" in (PROJECT / "CITATION.cff").read_text()
