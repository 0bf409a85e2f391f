import json

import pytest

from tests.inputs import EXAMPLES
from treeaccord import InputError, UsageError, check, parse, read, to_svg, verify

TREES = "((A,B),('C c',D),E);((A,E),('C c',D),B);(E,F);"


@pytest.mark.parametrize("rooted", [False, True])
def test_the_ways_to_name_taxa(file, rooted):
    path = file("# rogues\nC c\r\n\n'E'\n", "rogues")
    for exclude in ("C_c,E", ["E", "C c"], f"@{path}", path):
        trees = parse(TREES, exclude=exclude, rooted=rooted)
        assert trees.taxa == ("A", "B", "D", "F") and trees[2].taxa == ("F",)


def test_an_unknown_name_is_an_error(file):
    with pytest.raises(UsageError, match="did you mean Homo_sapiens"):
        read(EXAMPLES / "genes.nwk", exclude="Homo_sapeins")
    with pytest.raises(InputError, match="rogues, line 2: cannot exclude 'Z'"):
        parse(TREES, exclude=file("A\nZ\n", "rogues"))
    with pytest.raises(UsageError, match="no taxon is left"):
        parse("(A,B);", exclude="A,B")


@pytest.mark.parametrize("rooted", [(), ("--rooted",)])
@pytest.mark.parametrize("command", ["check", "repair", "count", "list", "consensus", "info"])
def test_every_command_takes_a_tree_with_nothing_left(run, file, tmp_path, command, rooted):
    report = () if command in ("list", "info") else ("--report", tmp_path / "report.html")
    options = (command, file(TREES), "--exclude", "E", "--exclude", "F", *rooted, *report)
    assert run(*options).code == 0
    saved = json.loads(run(*options, "--json").out)
    assert (saved["trees"], saved["taxa"], saved["exclude"]) == (3, 4, ["E", "F"])


def test_a_result_brings_its_exclusions_along():
    result = check(parse(TREES, exclude="E"))
    assert verify(parse(TREES), result=result) and verify(parse(TREES, exclude="E"), result=result)
    assert to_svg(result, parse(TREES)) == to_svg(result, parse(TREES, exclude="E"))
    with pytest.raises(UsageError, match="another --exclude"):
        verify(parse(TREES, exclude="A"), result=result)


def test_with_a_coverage_table():
    path, table = EXAMPLES / "supertree.nwk", EXAMPLES / "coverage.csv"
    assert len(read(path, coverage=table, exclude="Papio_anubis").taxa) == 9


def test_the_list_is_not_overwritten(run, file):
    path = file("E\n", "rogues")
    assert run("check", file(TREES), "--exclude", f"@{path}", "-o", path).code == 2
