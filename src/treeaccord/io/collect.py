"""Turns trees as drawn, from any format, into one collection on one taxon table."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from ..errors import InputError
from ..limits import checkpoint
from ..trees.collection import TreeCollection
from ..trees.taxa import Taxa, name_key
from ..trees.topology import Ints, Topology, ints, tidy
from ..trees.tree import Tree
from ..wording import counted, excerpt
from .document import MAX_NODES, Document, RawTree

_NO_TABLE = Taxa(())


class Collector:
    """Gathers trees, and gives each name its number when it is first met."""

    def __init__(self, *, rooted: bool, rename: Mapping[str, str]) -> None:
        """`rename` has the names to use, by the keys of their synonyms."""
        self.warnings: list[str] = []
        self.inner_labels: set[str] = set()
        self.renamed = False
        self._rooted = rooted
        self._rename = rename
        self._names: list[str] = []
        self._numbers: dict[str, int] = {}
        self._trees: list[Tree] = []
        self._nodes = 0
        self._known: tuple[Sequence[str], Ints] = ((), ints())

    def __len__(self) -> int:
        return len(self._trees)

    def add(self, raw: RawTree, document: Document) -> None:
        checkpoint()
        self._nodes += raw.shape.size
        if self._nodes > MAX_NODES:
            raise document.error(f"the trees have over {MAX_NODES:,} nodes, which is the limit")
        shape = raw.shape.relabel(self._numbers_for(raw.names))
        self._check_leaves(shape, raw, document)
        self.inner_labels.update(note.label for note in raw.notes.values())
        if self._rooted:
            # The root's stand-in gets its final number once all the names are known.
            shape = _with_root(shape)
        drawn = Tree(_NO_TABLE, shape, document.source, raw.name, raw.lengths, raw.notes)
        self._trees.append(drawn.reshaped(*tidy(shape)))

    def _numbers_for(self, names: Sequence[str]) -> Ints:
        if names is not self._known[0]:
            self._known = (names, ints())
        numbers, table = self._known[1], self._numbers
        for name in names[len(numbers) :]:
            key = name_key(name)
            if key in self._rename:
                self.renamed = True
                name = self._rename[key]
                key = name_key(name)
            number = table.setdefault(key, len(table))
            if number == len(self._names):
                self._names.append(name.strip())
                if not number & 0xFFFF:
                    checkpoint()
            numbers.append(number)
        return numbers

    def _check_leaves(self, shape: Topology, raw: RawTree, document: Document) -> None:
        blank = self._numbers.get("")
        if blank is not None and blank in shape.taxon:
            node, cause = shape.taxon.index(blank), "has a leaf with no name"
        elif (repeat := shape.repeated_leaf()) is not None:
            node = repeat
            first = shape.taxon.index(shape.taxon[node])
            once, again = (raw.names[raw.shape.taxon[leaf]] for leaf in (first, node))
            cause = f"has the taxon {excerpt(self._names[shape.taxon[node]])} twice"
            if once != again:
                cause += f", as {excerpt(once)} and {excerpt(again)}"
            cause += "; each taxon may be in a tree only once"
        else:
            return
        name = f" ({excerpt(raw.name)})" if raw.name else ""
        raise document.error(
            f"tree {len(self) + 1}{name} {cause}", raw.offsets[node] if raw.offsets else None
        )

    def finish_document(self, document: Document) -> None:
        if document.doubtful_names:
            self._judge_blanks(document)
        self.warnings += document.warnings

    def _judge_blanks(self, document: Document) -> None:
        """``Homo sapiens`` without quotes is one name, but ``Homo Pan`` lacks a comma."""
        # "Taxon 1" beside "Taxon 2" cannot be a list, as a tree has each taxon once.
        firsts = Counter(label.split()[0] for label in document.doubtful_names)
        for label, offset in document.doubtful_names.items():
            number = self._numbers.get(name_key(label))
            typed_before = number is None or self._names[number] != label
            words = label.split()
            is_list = all(name_key(word) in self._numbers for word in words)
            looks_whole = _is_scientific(words) or firsts[words[0]] > 1
            if not typed_before and (is_list or not looks_whole):
                raise document.error(
                    f"is a comma missing in {excerpt(label)}? If it is one name, put it in quotes",
                    offset + len(words[0].encode()) + 1,
                )
        label, offset = next(iter(document.doubtful_names.items()))
        what = counted(len(document.doubtful_names), "unquoted name")
        document.warn(f"{what} with blanks, such as {excerpt(label)}, read as one taxon", offset)

    def collection(self) -> TreeCollection:
        if not self._trees:
            raise InputError("no trees were given")
        table = Taxa(tuple(self._names), self._rooted)
        trees = []
        for tree in self._trees:
            shape = tree.topology
            if table.root is not None:
                shape.taxon[shape.taxon.index(_ROOT)] = table.root
            trees.append(Tree(table, shape, tree.source, tree.name, tree.lengths, tree.notes))
        return TreeCollection(table, tuple(trees), tuple(self.warnings))


_ROOT = 2**31 - 1


def _with_root(shape: Topology) -> Topology:
    if shape.size == 1:
        return Topology(ints([-1, 0, 0]), ints([-1, shape.taxon[0], _ROOT]))
    return Topology(shape.parent + ints([0]), shape.taxon + ints([_ROOT]))


def _is_scientific(words: list[str]) -> bool:
    genus = re.fullmatch(r"[^\W\d_a-z](?:[^\W\d_A-Z]+|\.)", words[0])
    return bool(genus and re.fullmatch(r"[^\W\d_A-Z][^\W\d_]+[-.\w]*|x", words[1]))
