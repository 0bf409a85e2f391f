"""The table of ``--tree-weights``: two columns, a tree's number, name or file, and its weight."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from os import PathLike
from typing import Any

from ..errors import TreeAccordError, UsageError
from ..trees.collection import TreeCollection
from ..wording import counted, excerpt, nearest
from .document import Document, unquoted
from .files.load import load
from .options import Path

TreeWeights = Mapping[Any, float] | Iterable[float | Decimal] | Path

LIGHTEST, HEAVIEST = Decimal("1e-200"), Decimal("1e200")
"""Costs are given as floats, which sums of weights beyond these would not fit."""
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?")


def tree_weights_of(
    given: TreeWeights, trees: TreeCollection, encoding: str | None = None
) -> tuple[list[Decimal], list[str]]:
    """Each tree's weight, which is 1 unless it is given; and any warnings."""
    weights, warnings = dict[int, Decimal](), list[str]()
    if isinstance(given, str | PathLike):
        document = load(given, encoding)
        for offset, word, value in _rows(document, trees):
            try:
                _add(weights, trees, word, value)
            except TreeAccordError as error:
                raise document.error(str(error), offset) from None
        if not weights:
            raise document.error("expected rows of two columns: a tree, and its weight")
        warnings = document.warnings
    else:
        keyed = given if isinstance(given, Mapping) else dict(enumerate(given, 1))
        if keyed is not given and len(keyed) != len(trees):
            raise UsageError(f"there are {counted(len(keyed), 'weight')} for {len(trees):,} trees")
        for key, number in keyed.items():
            _add(weights, trees, key if isinstance(key, int) else str(key), str(number))
    return [weights.get(index, Decimal(1)) for index in range(len(trees))], warnings


def _add(weights: dict[int, Decimal], trees: TreeCollection, word: str | int, value: str) -> None:
    """Give a weight to each tree that `word` names, unless the weight or the name is wrong."""
    if not (indices := trees.called(word)):
        raise UsageError(
            f"there is no tree {excerpt(str(word))}; give a number from 1 to {len(trees):,}, a "
            f"tree's name or its file{nearest(str(word), (tree.name for tree in trees))}"
        )
    if not _NUMBER.fullmatch(value) or not math.isfinite(float(value.replace(",", "."))):
        raise UsageError(f"the weight of {excerpt(str(word))} is no number: {excerpt(value)}")
    if (weight := Decimal(value.replace(",", "."))) < 0:
        raise UsageError(f"the weight of {excerpt(str(word))} is negative: {value}")
    if weight and not LIGHTEST <= weight <= HEAVIEST:
        raise UsageError(
            f"the weight of {excerpt(str(word))} is out of range: {excerpt(value)}; "
            f"give 0, or a number from {LIGHTEST:g} to {HEAVIEST:g}"
        )
    for at in indices:
        if at in weights:
            raise UsageError(f"{trees.describe(at)} is listed twice")
        weights[at] = weight


def _rows(document: Document, trees: TreeCollection) -> Iterator[tuple[int, str, str]]:
    """Each row's offset, tree and weight. Of its readings, one that names a tree is taken."""
    is_first = True
    for offset, line in document.rows():
        readings = list(_readings(document, line, offset))
        pairs = [cells for cells in readings if len(cells) == 2]
        known = [cells for cells in pairs if trees.called(cells[0])]
        cells = (known or readings or [[line]])[0]
        is_header = is_first and not known and not _NUMBER.fullmatch(cells[-1])
        is_first = False
        if is_header and not trees.called(cells[0]):
            continue
        if len(cells) != 2:
            cause = f"expected two columns, a tree and its weight, but found {len(cells)}"
            raise document.error(cause, offset)
        yield offset, cells[0], cells[1]


def _readings(document: Document, line: str, offset: int) -> Iterator[list[str]]:
    """The cells by each delimiter that the line has. A comma may also be a decimal one."""
    for delimiter in "\t;,":
        if delimiter in line:
            row = document.cells(line, offset, delimiter)
            cells = [unquoted(cell.strip()) for cell in row]
            while len(cells) > 2 and not cells[-1]:
                cells.pop()
            if delimiter == "," and re.fullmatch("-?[0-9]+,[0-9]+", ",".join(row[1:])):
                cells[1:] = [",".join(cells[1:])]
            yield cells
    if len(cells := line.rsplit(None, 1)) == 2:
        yield [unquoted(cell.strip()) for cell in cells]
