"""Tables for a spreadsheet."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from itertools import chain
from types import SimpleNamespace

from ..discord import voices
from ..discord.result import Comparison
from ..discord.study import MANY_NAMES, Record
from ..repair.result import RepairResult
from ..trees.collection import Result, TreeCollection
from ..trees.topology import occurrences
from ..wording import printable
from . import AGES_TABLE, TABLES

_COUNT_KEYS = (
    *("id", "gcf", "gdf1", "gdf2", "gdfp", "decisive", "concordant"),
    *("alternative1", "alternative2", "other", "support", "contradict", "silent"),
    *("rival_trees", "rival_tied", "side_size", "rival_size"),
)
_NAMES_REMEMBERED = 2**14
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


def _as_tsv(records: Iterable[Record], keys: Collection[str]) -> Iterator[str]:
    """The lines of a table. Null is NA, and true is TRUE, as both R and pandas read them."""
    as_text = lru_cache(maxsize=_NAMES_REMEMBERED)(_as_text)

    def cell(value: object) -> object:
        if isinstance(value, list | str):
            return as_text(value if isinstance(value, str) else ", ".join(value))
        return "NA" if value is None else str(value).upper() if isinstance(value, bool) else value

    lines: list[str] = []
    writer = csv.writer(SimpleNamespace(write=lines.append), "excel-tab", lineterminator="")
    for record in chain([{key: key for key in keys}], records):
        writer.writerow([cell(record[key]) for key in keys])
        yield lines.pop()


def _records(result: Comparison | RepairResult) -> tuple[list[Record], list[Record], list[Record]]:
    """The rows of the tables of branches, trees and taxa."""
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
    return result.with_marks(branches), trees, taxa


def tables(result: Comparison | RepairResult) -> dict[str, Iterator[str]]:
    """The lines of each table, by the name of its file. A repair must have a supertree."""
    branches, trees, taxa = _records(result)
    for own in branches:
        own["alternative1"], own["alternative2"] = own["alternatives"] or (None, None)
    keys = [*_COUNT_KEYS, "side", "rival"]
    if isinstance(result, RepairResult):
        keys = [*_COUNT_KEYS, "firm", "side", "rival", "backed"]
    for own, rate in zip(trees, result.lengths.rates if result.lengths else (), strict=False):
        own["rate"] = rate
    assert result.study is not None
    records = branches, trees, taxa, voices.branch_trees(result.study)
    lines = map(_as_tsv, records, (keys, trees[0], taxa[0], voices.KEYS))
    found = dict(zip(TABLES, lines, strict=True))
    if result.ages is not None:
        nodes = result.ages.records()
        found[AGES_TABLE] = _as_tsv(nodes, nodes[0])
    return found


def inputs_csv(result: Result, trees: TreeCollection) -> str:
    rows: list[list[object]] = [["tree", "name", "file", "taxa", "inner branches"]]
    for number, tree in enumerate(trees, 1):
        rows.append([number, tree.name, tree.source, len(tree.taxa), tree.topology.split_count()])
    if isinstance(result, RepairResult) and result:
        rows[0] += ["left out", "branches lost", "taxa lost"]
        for row, loss in zip(rows[1:], result.per_tree, strict=True):
            row += [int(loss.dropped), loss.branches, len(loss.taxa)]
    return as_csv(rows)
