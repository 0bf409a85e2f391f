"""The stage that collects the trees, unrooted and tidy, on one table of taxa."""

from collections.abc import Sequence

from ..errors import InputError
from ..limits import checkpoint
from ..trees.collection import TreeCollection
from ..trees.taxa import Taxa
from ..trees.topology import Topology, ints, tidy
from ..trees.tree import Tree
from .document import MAX_NODES, Document, RawTree
from .numbering import has_numbered_nodes

_NO_TABLE = Taxa(())
_ROOT = 2**31 - 1
"""The taxon that stands for a root, until all the names are known and it can get its number."""


class Collector:
    def __init__(self, rooted: bool) -> None:
        self._rooted = rooted
        self._trees: list[Tree] = []
        self._nodes = 0

    def __len__(self) -> int:
        return len(self._trees)

    def add(self, shape: Topology, raw: RawTree, document: Document) -> None:
        """`shape` is that of `raw`, with taxon numbers on its leaves."""
        checkpoint()
        self._nodes += shape.size
        if self._nodes > MAX_NODES:
            raise document.error(f"the trees have over {MAX_NODES:,} nodes, which is the limit")
        if self._rooted:
            shape = _with_root(shape)
        drawn = Tree(
            _NO_TABLE,
            shape,
            document.source,
            raw.name,
            raw.lengths,
            raw.notes,
            has_numbered_nodes(raw),
        )
        self._trees.append(drawn.reshaped(*tidy(shape)))

    def collection(self, names: Sequence[str]) -> TreeCollection:
        if not self._trees:
            raise InputError("no trees were given")
        table = Taxa(tuple(names), self._rooted)
        trees = []
        for tree in self._trees:
            shape = tree.topology
            if table.root is not None:
                shape.taxon[shape.taxon.index(_ROOT)] = table.root
            trees.append(
                Tree(
                    table,
                    shape,
                    tree.source,
                    tree.name,
                    tree.lengths,
                    tree.notes,
                    tree.numbered_nodes,
                )
            )
        return TreeCollection(table, tuple(trees))


def _with_root(shape: Topology) -> Topology:
    if shape.size == 1:
        return Topology(ints([-1, 0, 0]), ints([-1, shape.taxon[0], _ROOT]))
    return Topology(shape.parent + ints([0]), shape.taxon + ints([_ROOT]))
