"""phyloXML: nested clades. A leaf is named by its name, or else by its taxonomy or sequence.

Leaves of one species, as in a gene tree, get their sequences' names after that of the species.
"""

from collections import defaultdict

from ...wording import counted, excerpt
from ..document import Document, RawTree
from ..nodes import Node, build
from .xml import XmlReader

# From the best to the worst.
_NAMES = (
    ("clade", "name"),
    ("taxonomy", "scientific_name"),
    ("taxonomy", "code"),
    ("taxonomy", "common_name"),
    ("sequence", "name"),
    ("sequence", "accession"),
)
_LEAF_NAMES = (
    *_NAMES,
    ("sequence", "symbol"),
    ("sequence", "gene_name"),
    ("taxonomy", "id"),
    ("clade", "node_id"),
    ("clade", "id_source"),
)
"""On an inner node an id would pass for support."""


class _Reader(XmlReader):
    """Makes a node of each clade, and gathers its possible names until it closes."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._nodes: list[Node] = []
        self._open: list[tuple[int, dict[tuple[str, str], str]]] = []
        self._name, self._begins, self._kind = "", 0, ""
        self._leaves: list[tuple[Node, dict[tuple[str, str], str]]] = []
        self.copies: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Open a tree or a clade, or note the type of a confidence."""
        if tag == "phylogeny" and not self._open:
            self._nodes, self._name, self._begins = [], "", self.offset
        elif tag == "clade":
            node = Node(self._open[-1][0] if self._open else -1, self.offset)
            if "branch_length" in attributes:
                node.set_length(attributes["branch_length"], self.document, self.offset)
            names = {("clade", "id_source"): attributes.get("id_source", "")}
            self._open.append((len(self._nodes), names))
            self._nodes.append(node)
        elif tag == "confidence":
            self._kind = attributes.get("type", "unknown")

    def end(self, tag: str, text: str) -> None:
        """Close a tree or a clade, or give an element's text to the open clade."""
        owner = self.path[-1] if self.path else ""
        if not self._open:
            if tag == "phylogeny":
                self._tell_copies_apart()
                self.trees.append(build(self._nodes, self._name, self.document, self._begins))
                self._nodes = []
            elif (owner, tag) == ("phylogeny", "name"):
                self._name = text
            return
        index, names = self._open[-1]
        node = self._nodes[index]
        if tag == "clade":
            is_leaf = index == len(self._nodes) - 1
            keys = _LEAF_NAMES if is_leaf else _NAMES
            node.label = next((names[key] for key in keys if names.get(key)), "")
            if is_leaf:
                self._leaves.append((node, names))
            self._open.pop()
        elif (owner, tag) == ("clade", "branch_length"):
            node.set_length(text, self.document, self.offset)
        elif (owner, tag) == ("clade", "confidence"):
            node.annotate("confidence" if self._kind == "unknown" else self._kind, text)
        else:
            names.setdefault((owner, tag), text)

    def _tell_copies_apart(self) -> None:
        """Lengthen the labels that leaves share, by the first kind of name in which all differ."""
        alike = defaultdict(list)
        for node, names in self._leaves:
            alike[node.label].append((node, names))
        self._leaves = []
        for label, leaves in alike.items():
            for key in _LEAF_NAMES if len(leaves) > 1 else ():
                if len({names.get(key) for _, names in leaves} - {None, ""}) == len(leaves):
                    for node, names in leaves:
                        node.label = f"{label} {names[key]}"
                        self.copies.append(node.label)
                    break


def read_phyloxml(document: Document) -> list[RawTree]:
    reader = _Reader(document)
    trees = reader.read()
    if reader.copies:
        document.warn(
            f"{counted(len(reader.copies), 'tip')} of species that have several got longer names, "
            f"such as {excerpt(reader.copies[0])}; --species-pattern can make species of them"
        )
    return trees
