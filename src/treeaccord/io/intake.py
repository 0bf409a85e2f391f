"""One call's reading: takes in files, text and objects, and applies the options."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import get_args

from ..errors import InputError, UsageError
from ..trees.collection import Thresholds, TreeCollection
from ..trees.tree import Tree
from ..wording import counted, excerpt, listed
from .advice import advice
from .collect import Collector
from .decode import from_text
from .document import Document, NoTreesError
from .formats import Format, detect, reader_for
from .source import Path, from_bytes, list_folder, load


class Intake:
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
            if "(" not in item and os.path.exists(item):
                raise UsageError(f"{item!r} is a path, not trees; open it with treeaccord.read")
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
        trees = replace(trees, warnings=tuple(warnings), thresholds=Thresholds(support_field=field))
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
