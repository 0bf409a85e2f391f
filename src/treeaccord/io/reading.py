"""The entry points for reading trees."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias, get_args

from ..errors import InputError, UsageError
from ..trees.collection import TreeCollection
from ..trees.tree import Tree
from ..wording import counted, excerpt, listed
from .advice import advice
from .collect import Collector
from .decode import from_text
from .document import Document, NoTreesError
from .formats import Format, detect, reader_for
from .source import Path, from_bytes, list_folder, load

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
    reading = _Reading(format, encoding, rooted, rename)
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise UsageError(f"read takes paths, not {type(path).__name__}; is parse meant?")
        reading.add_path(path)
    return reading.finish(min_support, support_field, min_length, coverage)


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
    reading = _Reading(format, encoding, rooted, rename)
    if not reading.add_object(trees):
        for item in trees if isinstance(trees, Iterable) else [trees]:
            if not reading.add_object(item):
                raise UsageError(f"expected trees, not {type(item).__name__}")
    return reading.finish(min_support, support_field, min_length, coverage)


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


class _Reading:
    def __init__(
        self,
        format: Format | None,
        encoding: str | None,
        rooted: bool,
        rename: Mapping[str, str] | Path | None,
    ) -> None:
        if format is not None and format not in get_args(Format):
            raise UsageError(f"the format must be one of {', '.join(get_args(Format))}")
        self._format, self._encoding = format, encoding
        self._synonyms: Mapping[str, str] = {}
        table, warnings = {}, []
        if rename is not None:
            from .synonyms import read_synonyms, resolved

            if not isinstance(rename, Mapping):
                document = load(rename, encoding)
                rename, warnings = read_synonyms(document), document.warnings
            self._synonyms, table = rename, resolved(rename)
        self._collector = Collector(rooted=rooted, rename=table)
        self._collector.warnings += warnings

    def add_path(self, path: Path) -> None:
        if path == "-" or not os.path.isdir(path):
            self._add_document(load(path, self._encoding))
            return
        before = len(self._collector)
        files, skipped = list_folder(path)
        for file in files:
            try:
                self._add_document(load(file, self._encoding))
            except NoTreesError:
                skipped.append(file)
        if len(self._collector) == before:
            raise InputError("there is no tree file in this folder", os.fspath(path))
        if skipped:
            names = listed(sorted(map(os.path.basename, skipped)), 5)
            self._collector.warnings.append(f"{os.fspath(path)}: skipped, as not trees: {names}")

    def add_object(self, item: object) -> bool:
        """False if it is not one text or tree."""
        if isinstance(item, str):
            self._add_document(from_text(item, "text"))
        elif isinstance(item, bytes):
            self._add_document(from_bytes(item, "text", self._encoding))
        elif isinstance(item, os.PathLike):
            self.add_path(item)
        elif isinstance(item, Tree | TreeCollection):
            from .builder import build, nodes_of

            for tree in [item] if isinstance(item, Tree) else item:
                document = Document(tree.source, b"")
                self._collector.add(build(nodes_of(tree), tree.name, document), document)
        else:
            from .adapters import from_library

            document = Document(type(item).__module__.partition(".")[0], b"")
            if (raw := from_library(item, document)) is None:
                return False
            self._collector.add(raw, document)
        return True

    def _add_document(self, document: Document) -> None:
        format = self._format or detect(document)
        raw = None
        for raw in reader_for(format)(document):
            self._collector.add(raw, document)
        if raw is None:
            cause = "it is empty"
            if document.data.strip():
                known = self._format or "Newick, NEXUS, NeXML, phyloXML or TNT"
                cause = f"it is in no format that was tried ({known})"
            raise NoTreesError(f"there is no tree in it: {cause}", document.source, 1, 1)
        if format in ("nexus", "tnt") and all(map(str.isdigit, raw.names)):
            document.warn("the leaves are numbers with no names; other files must number alike")
        self._collector.finish_document(document)

    def finish(
        self,
        min_support: float | None,
        support_field: str | int | None,
        min_length: float | None,
        coverage: Path | None,
    ) -> TreeCollection:
        trees = self._collector.collection()
        warnings = [*trees.warnings, *advice(trees, self._collector.inner_labels)]
        if self._synonyms and not self._collector.renamed:
            first = excerpt(next(iter(self._synonyms)))
            what = counted(len(self._synonyms), "synonym")
            warnings.append(f"nothing was renamed: no tree has any of the {what}, such as {first}")
        field = None if support_field is None else str(support_field).strip().lower()
        trees = replace(trees, warnings=tuple(warnings), support_field=field)
        if min_support is not None or min_length is not None or field is not None:
            from ..trees import weak

            if min_support is not None:
                trees = weak.with_min_support(trees, min_support)
            elif field is not None:
                weak.supports(trees)
            if min_length is not None:
                trees = weak.with_min_length(trees, min_length)
        if coverage is not None:
            from .coverage import induced_by

            trees = induced_by(trees, load(coverage, self._encoding))
        return trees
