"""NeXML: each ``tree`` as nodes and edges. A leaf is named by its ``otu``. Networks are skipped."""

from ...wording import counted, excerpt
from ..document import Document, RawTree
from ..nodes import Node, build
from .xml import XmlReader


class _Reader(XmlReader):
    """Gathers the nodes and edges of each tree, and counts the networks."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.networks = 0
        self._otus: dict[str, str] = {}
        self._nodes: list[Node] = []
        self._index: dict[str, int] = {}
        self._tree = ("", 0)
        self._latest = Node()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Take in an element: NeXML has all that matters in its attributes."""
        get = attributes.get
        if tag == "otu":
            self._otus[get("id", "")] = get("label") or get("id", "")
        elif tag == "network":
            self.networks += 1
        elif tag == "tree":
            self._nodes, self._index = [], {}
            self._tree = (get("label") or get("id", ""), self.offset)
        elif self.path[-1:] == ["tree"] and tag == "node":
            self._add_node(attributes)
        elif self.path[-1:] == ["tree"] and tag == "edge":
            self._add_edge(attributes)
        elif tag == "meta" and self.path[-2:] in (["tree", "node"], ["tree", "edge"]):
            self._latest.annotate(get("property", "").rpartition(":")[2], get("content"))

    def _add_node(self, attributes: dict[str, str]) -> None:
        label, otu = attributes.get("label", ""), attributes.get("otu")
        if otu is not None and otu not in self._otus:
            raise self.document.error(f"there is no otu {excerpt(otu)}", self.offset)
        self._index[attributes.get("id", "")] = len(self._nodes)
        self._latest = Node(offset=self.offset, label=label if otu is None else self._otus[otu])
        self._nodes.append(self._latest)

    def _add_edge(self, attributes: dict[str, str]) -> None:
        source, target = (self._index.get(attributes.get(end, "")) for end in ("source", "target"))
        if source is None or target is None:
            raise self.document.error("this edge ends in a node that is not there", self.offset)
        self._latest = self._nodes[target]
        if self._latest.parent >= 0:
            raise self.document.error("this is not a tree: two edges lead to a node", self.offset)
        self._latest.parent = source
        if "length" in attributes:
            self._latest.set_length(attributes["length"], self.document, self.offset)

    def end(self, tag: str, text: str) -> None:
        if tag == "tree":
            name, offset = self._tree
            self.trees.append(build(self._nodes, name, self.document, offset))
            self._nodes, self._index = [], {}


def read_nexml(document: Document) -> list[RawTree]:
    reader = _Reader(document)
    trees = reader.read()
    if reader.networks:
        document.warn(f"skipped {counted(reader.networks, 'network')}")
    return trees
