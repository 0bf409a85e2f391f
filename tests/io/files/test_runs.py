import os

import pytest

from treeaccord import read

PLAIN, SUPPORTED = "((A,B),C,D);", "((A,B)90,C,D);"


@pytest.mark.parametrize(
    ("names", "taken"),
    [
        ("g.treefile* g.contree* g.bionj g.ufboot g.ckp.gz own.nwk", "g.treefile own.nwk"),
        (
            "g.fa.treefile g.fa.contree* g.fa.parstree h.treefile h.iqtree",
            "g.fa.contree h.treefile",
        ),
        ("g.raxml.bestTree g.raxml.startTree h.raxml.startTree h.raxml.log", "g.raxml.bestTree"),
        ("g.raxml.bestTree g.raxml.supportTBE* g.raxml.rba", "g.raxml.supportTBE"),
        ("RAxML_bestTree.g RAxML_bipartitions.g* RAxML_result.g.RUN.0", "RAxML_bipartitions.g"),
        ("g_phyml_tree.txt g_phyml_boot_trees.txt", "g_phyml_tree.txt"),
        ("g.ufboot h.ufboot", "g.ufboot h.ufboot"),
        ("g.trees h.trees g.raxml.tre x.treefile", "g.raxml.tre g.trees h.trees x.treefile"),
    ],
)
def test_one_tree_for_each_run(file, tmp_path, names, taken):
    for name in names.split():
        file(SUPPORTED if "*" in name else PLAIN, name.rstrip("*"))
    trees = read(tmp_path)
    assert [os.path.basename(tree.source) for tree in trees] == taken.split()
    assert any("skipped" in own for own in trees.warnings) == (len(trees) < len(names.split()))


def test_files_of_one_run_that_are_named_are_read_with_a_warning(file):
    trees = read(file(PLAIN, "g.treefile"), file(PLAIN, "g.bionj"))
    assert len(trees) == 2 and "of one run" in trees.warnings[0]
