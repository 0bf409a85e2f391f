import pytest

from tests.inputs import SHARED, needs_shared
from tests.io.samples import NEWICK, NEXUS
from tests.oracle import from_shape
from treeaccord import InputError, UsageError, check, parse, read


def test_a_folder(file, tmp_path):
    file(NEXUS, "b.nex"), file("(X,Y);", "a.nwk"), file("Notes", "README"), file(b"\0\0", ".hidden")
    trees = read(tmp_path)
    assert [len(tree.taxa) for tree in trees] == [2, 5, 5] and "README" in trees.warnings[0]
    file("((X,Y);", "c.nwk")
    with pytest.raises(InputError, match=r"c\.nwk"):
        read(tmp_path)


@needs_shared
def test_a_published_folder_matches_its_newick():
    folder, flat = read(SHARED / "real/primates_vos"), read(SHARED / "real/primates_vos.nwk")
    together = parse([folder, flat]).topologies()
    assert list(map(from_shape, together[: len(folder)])) == list(map(from_shape, together[-200:]))


def test_a_path_is_not_taken_for_text(file):
    with pytest.raises(UsageError, match="is a path"):
        check(str(file(NEWICK)))
