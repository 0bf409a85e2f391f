"""A tree as a plain list of nodes, for the XML and TNT readers and for other libraries' trees."""

import math
from array import array
from collections.abc import Iterable
from dataclasses import dataclass

from ..limits import checkpoint
from ..trees.support import Note
from ..trees.topology import Topology, ints
from ..trees.tree import Tree
from ..wording import excerpt
from .document import STEPS_PER_CHECKPOINT, Document, RawTree, one_line

_MOST_COMMENTS = 10_000
"""Characters on one branch. Real annotations are far shorter, and appending must stay cheap."""


@dataclass(slots=True)
class Node:
    """A node and the branch above it. `parent` is a place in the list, `offset` one in the file."""

    parent: int = -1
    offset: int = 0
    label: str = ""
    """The taxon of a leaf; the name or support of an inner node."""
    length: float = math.nan
    comments: str = ""

    def set_length(self, text: str, document: Document, offset: int) -> None:
        try:
            self.length = float(text)
        except ValueError:
            cause = f"the branch length {excerpt(text)} is not a number"
            raise document.error(cause, offset) from None

    def annotate(self, key: str, value: object) -> None:
        """Keep a number, such as support, under a key."""
        try:
            number = float(str(value))
        except ValueError:
            return
        if len(self.comments) > _MOST_COMMENTS:
            return
        key = "".join(char if char.isalnum() else "_" for char in key)
        self.comments += f"[&{key}={number!r}]"


def build(nodes: list[Node], name: str, document: Document, offset: int | None = None) -> RawTree:
    """The nodes, which may come in any order, as a tree in preorder. Children keep their order."""
    children: list[list[int]] = [[] for _ in range(len(nodes) + 1)]
    for index, node in enumerate(nodes):
        children[node.parent].append(index)
    parent, label, lengths, offsets = ints(), ints(), array("d"), []
    names: list[str] = []
    notes = {}
    todo = [(root, -1) for root in children[-1][:1]]
    while todo:
        index, above = todo.pop()
        node, place = nodes[index], len(parent)
        if place % STEPS_PER_CHECKPOINT == 0:
            checkpoint()
        parent.append(above)
        lengths.append(node.length)
        offsets.append(node.offset)
        label.append(-1 if children[index] else len(names))
        if not children[index]:
            names.append(one_line(node.label))
        elif node.label or node.comments:
            notes[place] = Note(one_line(node.label), node.comments)
        todo += [(child, place) for child in reversed(children[index])]
    if not nodes or len(parent) < len(nodes):
        raise document.error("this is not a tree: it is empty, in pieces, or has a cycle", offset)
    known = None if all(map(math.isnan, lengths)) else lengths
    shape = Topology(parent, label)
    return RawTree(shape, names, name, known, notes, None if offset is None else offsets)


def nodes_of(tree: Tree, outgroup: str | Iterable[str] | None = None) -> list[Node]:
    """The nodes of a tree as it is drawn."""
    shape, branch = tree.drawn(outgroup)
    nodes = []
    for at, (parent, taxon) in enumerate(zip(*shape, strict=True)):
        node = Node(parent, label=tree.table.names[taxon] if taxon >= 0 else "")
        if at and taxon < 0:
            node.label, node.comments = tree.notes.get(branch[at], ("", ""))
        if at and tree.lengths is not None:
            node.length = tree.lengths[branch[at]] / (2 if outgroup and not parent else 1)
        nodes.append(node)
    for at, name in tree.clade_names(shape).items():
        nodes[at].label = nodes[at].label or name
    return nodes
