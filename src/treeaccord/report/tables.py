"""Tables for a spreadsheet."""

import csv
import io
from collections.abc import Iterable

from ..repair.result import RepairResult
from ..trees.collection import Result, TreeCollection
from ..wording import printable


def as_csv(rows: Iterable[Iterable[object]]) -> str:
    """A name that a spreadsheet would run as a formula gets an apostrophe in front."""

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + printable(value)

    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(cell, row) for row in rows)
    return text.getvalue()


def inputs_csv(result: Result, trees: TreeCollection) -> str:
    rows: list[list[object]] = [["tree", "name", "file", "taxa", "inner branches"]]
    for number, tree in enumerate(trees, 1):
        rows.append([number, tree.name, tree.source, len(tree.taxa), tree.topology.split_count()])
    if isinstance(result, RepairResult) and result:
        rows[0] += ["left out", "branches lost", "taxa lost"]
        for row, loss in zip(rows[1:], result.per_tree, strict=True):
            row += [int(loss.dropped), loss.branches, len(loss.taxa)]
    return as_csv(rows)
