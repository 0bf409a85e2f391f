"""Tables for a spreadsheet."""

import csv
import io
import re
from collections.abc import Collection, Iterable

from ..discord.result import Comparison
from ..discord.study import MANY_NAMES, Record
from ..repair.result import RepairResult
from ..trees.collection import Result, TreeCollection
from ..trees.topology import occurrences
from ..wording import printable
from . import TABLES

_COUNT_KEYS = (
    *("id", "gcf", "gdf1", "gdf2", "gdfp", "decisive", "concordant"),
    *("alternative1", "alternative2", "other", "support", "contradict", "silent"),
    *("rival_trees", "rival_tied", "side_size", "rival_size"),
)
_MONTH = "(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)(?:t|ch|il|e|y)?"
_CHANGED_ON_OPENING = (
    r"(?i)\s*[-=+@].*|(?![1-9]\d{0,10}$|0$)\s*[$(]?[.,]?\d[-+.,/:\d\se%)]*"
    rf"|{_MONTH}[-/ ]?\d+|\d+[-/ ]?{_MONTH}|true|false|na"
)


def _as_text(name: str) -> str:
    """A name that a spreadsheet would run, or take for a date or number, gets an apostrophe."""
    name = printable(name)
    return f"'{name}" if re.fullmatch(_CHANGED_ON_OPENING, name) else name


def as_csv(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    cells = ([_as_text(own) if isinstance(own, str) else own for own in row] for row in rows)
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(cells)
    return text.getvalue()


def _as_tsv(records: list[Record], keys: Collection[str]) -> str:
    """The records as a table. Null is NA, and true is TRUE, as both R and pandas read them."""

    def cell(value: object) -> object:
        if isinstance(value, list | str):
            return _as_text(value if isinstance(value, str) else ", ".join(value))
        return "NA" if value is None else str(value).upper() if isinstance(value, bool) else value

    text = io.StringIO()
    writer = csv.writer(text, "excel-tab", lineterminator="\n")
    writer.writerow(keys)
    writer.writerows([cell(own[key]) for key in keys] for own in records)
    return text.getvalue()


def _records(result: Comparison | RepairResult) -> tuple[list[Record], list[Record], list[Record]]:
    """The rows of the three tables: branches, trees and taxa."""
    study = result.study
    assert study is not None
    branches = study.branches(with_rivals=True, most_names=MANY_NAMES)
    if isinstance(result, Comparison):
        return branches, result.per_tree, result.per_taxon
    trees = [
        own | {"dropped": loss.dropped, "branches_lost": loss.branches, "taxa_lost": len(loss.taxa)}
        for own, loss in zip(study.per_tree, result.per_tree, strict=True)
    ]
    left = {record["taxon"] for record in study.per_taxon}
    counts = occurrences(result.inputs.topologies())
    gone = [
        {"taxon": name, "trees": count, "conflict": None, "rank": None, "dropped": True}
        for name, count in zip(result.inputs.taxa, counts, strict=False)
        if name not in left
    ]
    taxa = gone + [own | {"dropped": False} for own in study.per_taxon]
    return result.with_firmness(branches), trees, taxa


def tables(result: Comparison | RepairResult) -> dict[str, str]:
    """The text of each table, by the name of its file. A repair must have a supertree."""
    branches, trees, taxa = _records(result)
    for own in branches:
        own["alternative1"], own["alternative2"] = own["alternatives"] or (None, None)
    firm = ["firm"] if isinstance(result, RepairResult) else []
    keys = [*_COUNT_KEYS, *firm, "side", "rival"]
    texts = _as_tsv(branches, keys), _as_tsv(trees, trees[0]), _as_tsv(taxa, taxa[0])
    return dict(zip(TABLES, texts, strict=True))


def inputs_csv(result: Result, trees: TreeCollection) -> str:
    rows: list[list[object]] = [["tree", "name", "file", "taxa", "inner branches"]]
    for number, tree in enumerate(trees, 1):
        rows.append([number, tree.name, tree.source, len(tree.taxa), tree.topology.split_count()])
    if isinstance(result, RepairResult) and result:
        rows[0] += ["left out", "branches lost", "taxa lost"]
        for row, loss in zip(rows[1:], result.per_tree, strict=True):
            row += [int(loss.dropped), loss.branches, len(loss.taxa)]
    return as_csv(rows)
