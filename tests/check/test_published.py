import pytest

import treeaccord
from tests.inputs import SHARED, index, known_answers, needs_shared

pytestmark = needs_shared


def test_known_answers():
    for case in known_answers():
        trees = treeaccord.parse("\n".join(case["trees"]))
        assert bool(treeaccord.check(trees)) == case["compatible"], case["id"]
        assert bool(treeaccord.check(trees, strict=True)) == case["agree"], case["id"]


@pytest.mark.parametrize(("path", "row"), index("real") + index("stands"))
def test_published_sets(path, row):
    result = treeaccord.check(treeaccord.read(path))
    assert (result.trees, result.taxa) == (int(row["trees"]), int(row["taxa"]))
    assert result.verdict == ("incompatible" if row.get("compatible") == "no" else "compatible")


@pytest.mark.parametrize("path", sorted(SHARED.glob("cases/*/*.nwk")), ids=lambda path: path.name)
def test_sparse_sets_and_hidden_conflicts(path):
    trees = treeaccord.read(path)
    result = treeaccord.check(trees)
    assert result.verdict == ("compatible" if path.parent.name == "sparse" else "incompatible")
    assert treeaccord.verify(trees, result=result).valid
