"""The entry points for reading trees."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from ..errors import UsageError
from ..trees.collection import TreeCollection
from ..trees.tree import Tree
from .formats import Format
from .intake import Intake
from .source import Path

Trees: TypeAlias = object
"""A :class:`TreeCollection`, or anything that :func:`parse` takes."""


def read(
    *paths: Path,
    format: Format | None = None,
    encoding: str | None = None,
    rooted: bool = False,
    rename: Mapping[str, str] | Path | None = None,
    min_support: float | None = None,
    support_field: str | int | None = None,
    min_length: float | None = None,
    coverage: Path | None = None,
) -> TreeCollection:
    """Read the trees in files or folders. ``"-"`` is standard input.

    Parameters
    ----------
    format
        ``"newick"``, ``"nhx"``, ``"nexus"``, ``"nexml"``, ``"phyloxml"`` or ``"tnt"``. By default
        it is told from the content, as gzip always is.
    encoding
        For files without a byte-order mark. By default UTF-8, or else Windows-1252 with a warning.
    rooted
        Respect the roots as drawn.
    rename
        Synonyms and the names to use for them: a mapping, or a TSV or CSV file of two columns.
    min_support
        Collapse branches with less support.
    support_field
        Where support is: a position from 1 in ``95.2/100``, or an annotation's key.
    min_length
        Collapse shorter branches, and those of length zero.
    coverage
        A table of which taxa are in which loci. The one tree that is read is replaced by its
        restriction to each locus.

    Raises
    ------
    InputError
        With the file, line, column and cause.
    UsageError
        If an option does not fit the trees, such as a support of 70 on a scale of 0 to 1.
    """
    intake = Intake(format, encoding, rooted, rename)
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise UsageError(f"read takes paths, not {type(path).__name__}; is parse meant?")
        intake.add_path(path)
    return intake.finish(min_support, support_field, min_length, coverage)


def parse(
    trees: object,
    *,
    format: Format | None = None,
    encoding: str | None = None,
    rooted: bool = False,
    rename: Mapping[str, str] | Path | None = None,
    min_support: float | None = None,
    support_field: str | int | None = None,
    min_length: float | None = None,
    coverage: Path | None = None,
) -> TreeCollection:
    """Like :func:`read`, for trees that are in memory.

    Parameters
    ----------
    trees
        Text or bytes in any format; a :class:`Tree`; a tree of DendroPy, Biopython, ETE,
        TreeSwift, scikit-bio or cogent3; or any number of these in a list.

    Examples
    --------
    >>> import treeaccord
    >>> print(treeaccord.parse("((A,B)60,C,(D,E)95);", min_support=70)[0])
    (A,B,C,(D,E)95);
    """
    intake = Intake(format, encoding, rooted, rename)
    if not intake.add_object(trees):
        for item in trees if isinstance(trees, Iterable) else [trees]:
            if not intake.add_object(item):
                raise UsageError(f"expected trees, not {type(item).__name__}")
    return intake.finish(min_support, support_field, min_length, coverage)


def as_collection(trees: Trees, *, rooted: bool = False) -> TreeCollection:
    """Trees that were read as rooted stay so."""
    if isinstance(trees, TreeCollection) and trees.table.rooted >= rooted:
        return trees
    if isinstance(trees, Iterator):
        trees = list(trees)
    items = trees if isinstance(trees, list | tuple) else [trees]
    kinds = {item.table.rooted for item in items if isinstance(item, Tree | TreeCollection)}
    if len(kinds) > 1:
        raise UsageError("some of the trees were read as rooted and some not")
    return parse(trees, rooted=rooted or True in kinds)
