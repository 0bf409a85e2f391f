"""phyloXML: nested clades. A leaf is named by its name, or else by its taxonomy or sequence."""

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


class _Reader(XmlReader):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._nodes: list[Node] = []
        self._open: list[tuple[int, dict[tuple[str, str], str]]] = []
        self._name, self._begins, self._kind = "", 0, ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "phylogeny" and not self._open:
            self._nodes, self._name, self._begins = [], "", self.offset
        elif tag == "clade":
            node = Node(self._open[-1][0] if self._open else -1, self.offset)
            if "branch_length" in attributes:
                node.set_length(attributes["branch_length"], self.document, self.offset)
            self._open.append((len(self._nodes), {}))
            self._nodes.append(node)
        elif tag == "confidence":
            self._kind = attributes.get("type", "unknown")

    def end(self, tag: str, text: str) -> None:
        owner = self.path[-1] if self.path else ""
        if not self._open:
            if tag == "phylogeny":
                self.trees.append(build(self._nodes, self._name, self.document, self._begins))
                self._nodes = []
            elif (owner, tag) == ("phylogeny", "name"):
                self._name = text
            return
        index, names = self._open[-1]
        node = self._nodes[index]
        if tag == "clade":
            node.label = next((names[key] for key in _NAMES if names.get(key)), "")
            self._open.pop()
        elif (owner, tag) == ("clade", "branch_length"):
            node.set_length(text, self.document, self.offset)
        elif (owner, tag) == ("clade", "confidence"):
            node.annotate("confidence" if self._kind == "unknown" else self._kind, text)
        else:
            names.setdefault((owner, tag), text)


def read_phyloxml(document: Document) -> list[RawTree]:
    return _Reader(document).read()
