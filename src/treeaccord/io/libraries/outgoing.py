"""Hands trees over to other libraries."""

import math
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any, Literal, get_args

from ...errors import UsageError
from ...trees.tree import Tree
from ..nodes import Node, nodes_of

Library = Literal["dendropy", "biopython", "ete", "treeswift", "scikit-bio", "cogent3"]


def convert(tree: Tree, library: Library, *, outgroup: str | Iterable[str] | None = None) -> Any:
    """The same tree as an object of another library, which must be installed.

    Parameters
    ----------
    tree
        Such as ``result.supertree``.
    library
        ``"dendropy"``, ``"biopython"``, ``"ete"``, ``"treeswift"``, ``"scikit-bio"`` or
        ``"cogent3"``.
    outgroup
        Root the tree on the branch that separates these taxa from the others.
    """
    if library not in get_args(Library):
        raise UsageError(f"the library must be one of {', '.join(get_args(Library))}")
    nodes = nodes_of(tree, outgroup)
    try:
        return _MAKERS[library](nodes, tree.table.rooted or outgroup is not None)
    except ModuleNotFoundError as error:
        raise UsageError(f"{library} is not installed ({error})") from None


def _assemble(nodes: list[Node], make: Callable[[str | None, float | None, list[Any]], Any]) -> Any:
    """Make the nodes from the leaves up, each from its label, length and children."""
    children: list[list[Any]] = [[] for _ in range(len(nodes) + 1)]
    for at in reversed(range(len(nodes))):
        node = nodes[at]
        length = None if math.isnan(node.length) else node.length
        children[node.parent].append(make(node.label or None, length, children[at][::-1]))
    return children[-1][0]


def _adopting(node: Any, children: list[Any]) -> Any:
    for child in children:
        node.add_child(child)
    return node


def _dendropy(nodes: list[Node], rooted: bool) -> Any:
    dendropy = import_module("dendropy")
    taxa = dendropy.TaxonNamespace(is_case_sensitive=True)

    def make(label: str | None, length: float | None, children: list[Any]) -> Any:
        if children:
            return _adopting(dendropy.Node(label=label, edge_length=length), children)
        return dendropy.Node(taxon=taxa.new_taxon(label), edge_length=length)

    tree = dendropy.Tree(taxon_namespace=taxa, is_rooted=rooted)
    tree.seed_node = _assemble(nodes, make)
    return tree


def _biopython(nodes: list[Node], rooted: bool) -> Any:
    base = import_module("Bio.Phylo.BaseTree")
    root = _assemble(nodes, lambda label, length, children: base.Clade(length, label, children))
    tree = base.Tree(rooted=rooted)
    tree.root = root
    return tree


def _ete(nodes: list[Node], rooted: bool) -> Any:
    try:
        ete = import_module("ete4")
    except ModuleNotFoundError:
        ete = import_module("ete3")

    def make(label: str | None, length: float | None, children: list[Any]) -> Any:
        node = ete.Tree()
        if label is not None:
            node.name = label
        if length is not None:
            node.dist = length
        return _adopting(node, children)

    return _assemble(nodes, make)


def _treeswift(nodes: list[Node], rooted: bool) -> Any:
    swift = import_module("treeswift")
    tree = swift.Tree(is_rooted=rooted)
    tree.root = _assemble(nodes, lambda name, size, below: _adopting(swift.Node(name, size), below))
    return tree


def _named_nodes(module: str, kind: str) -> Callable[[list[Node], bool], Any]:
    def maker(nodes: list[Node], rooted: bool) -> Any:
        new = getattr(import_module(module), kind)
        return _assemble(
            nodes, lambda name, size, below: new(name=name, length=size, children=below)
        )

    return maker


_MAKERS = {
    "dendropy": _dendropy,
    "biopython": _biopython,
    "ete": _ete,
    "treeswift": _treeswift,
    "scikit-bio": _named_nodes("skbio", "TreeNode"),
    "cogent3": _named_nodes("cogent3.core.tree", "PhyloNode"),
}
