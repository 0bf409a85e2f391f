import re

import treeaccord
from treeaccord.report.figures.pairs import clashes, difference
from treeaccord.trees.splits import Restrictor


def test_two_trees_differ_by_their_crossing_branches_on_shared_taxa():
    text = "(((A,B),C),(D,E),X);(((A,C),B),(D,E));(A,B,C,(D,E));(A,B,X,Y);"
    first, *others = map(Restrictor, treeaccord.parse(text).topologies())
    assert [difference(first, own, False) for own in others] == [0.5, 0, None]
    assert difference(first, others[1], True) == 1 / 3


def test_trees_that_all_clash_still_get_different_shades():
    text = "(((A,B),C),(D,E));(((A,C),B),(D,E));(((A,D),C),(B,E));"
    found = clashes(treeaccord.parse(text), False)
    assert list(map(len, found.partners)) == [2, 2, 2]
    assert len(set(re.findall(r'<path d="[^"]*" fill="(#\w+)"', found.figure.body))) == 2
