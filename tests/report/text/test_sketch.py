import treeaccord
from treeaccord.report.text.sketch import sketch


def test_a_sketch():
    assert sketch(treeaccord.parse("((A,B),C);", rooted=True)[0]) == [
        " ┌───── C",
        "─┤",
        " │  ┌── A",
        " └──┤",
        "    └── B",
    ]
