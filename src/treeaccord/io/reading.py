"""The entry points for reading trees."""

from collections.abc import Iterable

from ..trees.collection import TreeCollection
from .collect import Collector
from .document import Document
from .newick import read_newick
from .source import Path, from_text, load

Trees = TreeCollection | str


def read(*paths: Path, rooted: bool = False) -> TreeCollection:
    """Read the trees in Newick files; ``"-"`` is standard input."""
    return _collect((load(path) for path in paths), rooted)


def parse(text: str, *, rooted: bool = False) -> TreeCollection:
    """Read the trees in a Newick string."""
    return _collect([from_text(text, "text")], rooted)


def as_collection(trees: Trees, *, rooted: bool = False) -> TreeCollection:
    return trees if isinstance(trees, TreeCollection) else parse(str(trees), rooted=rooted)


def _collect(documents: Iterable[Document], rooted: bool) -> TreeCollection:
    collector = Collector(rooted=rooted)
    for document in documents:
        before = len(collector)
        for raw in read_newick(document):
            collector.add(raw, document)
        if len(collector) == before:
            raise document.error("there is no tree in it", 0)
        collector.finish_document(document)
    return collector.collection()
