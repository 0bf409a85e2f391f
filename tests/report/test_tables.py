import csv
import json

import pytest

from tests.inputs import EXAMPLES


def rows(path):
    with open(path, encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


@pytest.mark.parametrize(
    "command",
    [
        ["compare", "--reference", EXAMPLES / "species.nwk"],
        ["repair", "--consensus"],
        ["repair", "--drop", "taxa"],
        ["repair", "--drop", "trees"],
    ],
)
def test_the_tables_say_what_the_json_does(run, tmp_path, command):
    folder = tmp_path / "new" / "tables"
    result = json.loads(
        run(
            *command, EXAMPLES / "loci.nwk", "--tables", folder, "-o", folder / "tree", "--json"
        ).out
    )
    for row, record in zip(rows(folder / "branches.tsv"), result["branches"], strict=True):
        for key in {"id", "gcf", "decisive", "contradict", "firm"} & record.keys():
            assert row[key] == str(record[key]).upper().replace("NONE", "NA")
        assert row["side"].split(", ") == record["side"]
    assert len(rows(folder / "trees.tsv")) == result["trees"]
    assert len(taxa := rows(folder / "taxa.tsv")) == result["taxa"]
    if "taxa" in command:
        assert [own["taxon"] for own in taxa if own["dropped"] == "TRUE"] == result["dropped"]


def test_names_stay_text(run, file, tmp_path):
    changed = ["=SUM(1,2)", "+x", "-x", "@x", "007", "1e5", "1-2", "SEPT2", "MARCH1", "TRUE", "NA"]
    kept = ["Mus musculus", "12", 'a"b', "e", "Marmota2"]
    tree = file("(" + ",".join(f"'{own}'" for own in changed + kept) + ",'a\tb');")
    assert run("compare", tree, "--reference", tree, "--tables", tmp_path).code == 0
    written = [own["taxon"] for own in rows(tmp_path / "taxa.tsv")]
    assert written == [*(f"'{own}" for own in changed), *kept, "a\\tb"]
    assert rows(tmp_path / "branches.tsv") == []


def test_tables_replace_no_input(run, file, tmp_path):
    path = file("((A,B),(C,D));", "trees.tsv")
    for folder in (tmp_path, path):
        assert run("repair", path, "--tables", folder).code == 2
    assert path.read_text() == "((A,B),(C,D));"
