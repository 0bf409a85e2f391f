"""Takes in tree objects, our own or other libraries', without importing those libraries."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ...errors import UsageError
from ...trees.tree import Tree
from ..document import Document, RawTree
from ..nodes import Node, build, nodes_of


class _Access(NamedTuple):
    """How to walk one library's trees."""

    root: Callable[[Any], Any]
    children: Callable[[Any], Iterable[Any]]
    label: Callable[[Any], object]
    length: Callable[[Any], float | None]
    numbers: Callable[[Any], Iterable[tuple[str, object]]]


def _support(node: Any) -> list[tuple[str, object]]:
    return [("support", getattr(node, "support", None))]


def _confidences(clade: Any) -> list[tuple[str, object]]:
    several = getattr(clade, "confidences", ())
    if len(several) > 1:
        return [(confidence.type, confidence.value) for confidence in several]
    return [("confidence", clade.confidence)]


_PLAIN = _Access(lambda t: t, lambda n: n.children, lambda n: n.name, lambda n: n.length, _support)
_ACCESS = {
    "dendropy": _Access(
        lambda tree: getattr(tree, "seed_node", None),
        lambda node: node.child_nodes(),
        lambda node: node.taxon.label if node.taxon else node.label,
        lambda node: node.edge.length,
        lambda node: [(note.name, note.value) for note in node.annotations],
    ),
    "Bio": _Access(
        lambda tree: getattr(tree, "root", None),
        lambda clade: clade.clades,
        lambda clade: clade.name,
        lambda clade: clade.branch_length,
        _confidences,
    ),
    "treeswift": _Access(
        lambda tree: getattr(tree, "root", tree),
        lambda node: node.children,
        lambda node: node.label,
        lambda node: node.edge_length,
        lambda node: (),
    ),
    "ete3": _PLAIN._replace(length=lambda node: node.dist),
    "ete4": _PLAIN._replace(length=lambda node: node.dist),
    "skbio": _PLAIN,
    "cogent3": _PLAIN,
}


def _access_to(tree: object) -> _Access | None:
    """None if this is no tree of a known library."""
    packages = (kind.__module__.partition(".")[0] for kind in type(tree).__mro__)
    access = next((_ACCESS[package] for package in packages if package in _ACCESS), None)
    return None if access is None or access.root(tree) is None else access


def is_library_tree(item: object) -> bool:
    return _access_to(item) is not None


def from_object(tree: object, document: Document) -> RawTree:
    if isinstance(tree, Tree):
        return build(nodes_of(tree), tree.name, document)
    if (access := _access_to(tree)) is None:
        raise UsageError(f"expected trees, not {type(tree).__name__}")
    nodes: list[Node] = []
    todo = [(access.root(tree), -1)]
    while todo:
        theirs, parent = todo.pop()
        label, length = access.label(theirs), access.length(theirs)
        node = Node(parent, label="" if label is None else str(label))
        node.length = math.nan if length is None else float(length)
        if not node.label.replace(".", "", 1).isdigit():
            for key, value in access.numbers(theirs):
                node.annotate(key, value)
        todo += [(child, len(nodes)) for child in reversed(list(access.children(theirs)))]
        nodes.append(node)
    return build(nodes, "", document)
