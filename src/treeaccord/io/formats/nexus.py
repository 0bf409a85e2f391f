"""NEXUS: the TREES blocks, with their translate tables and the TAXA blocks that they refer to.

A leaf is a key of the translate table, or else a taxon's name, or else a taxon's number in its
TAXA block. Every other block is skipped.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...limits import checkpoint
from ...trees.taxa import name_key
from ...wording import excerpt
from ..document import Document, NoTreesError, RawTree, one_line, unquoted
from .newick import TreeScanner, skip_comment

_TOKEN = re.compile(rb"""\s*+('(?:[^']|'')*+'|"[^"\n]*+"|[\[;,=(]|[^\s\[;,=(]++)""")
_UNINTERESTING = re.compile(rb"""(?:[^;\[']|(?<=[^\s=,(\]])')*+""")


class _Token(NamedTuple):
    text: str
    offset: int


class _Labels(NamedTuple):
    in_order: list[str]
    known: set[str]


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._at = 0
        self._warned = False
        self._taxa: dict[str, _Labels] = {}
        """The labels of each TAXA block, by its title."""
        self._latest_taxa = _Labels([], set())

    def _next(self) -> _Token | None:
        while match := _TOKEN.match(self._document.data, self._at):
            if match[1] != b"[":
                self._at = match.end()
                return _Token(one_line(match[1].decode()) or " ", match.start(1))
            self._at = skip_comment(self._document, match.start(1))
        return None

    def _expect(self) -> _Token:
        if (token := self._next()) is None:
            raise self._document.error(
                "the file ends inside a block; is it cut short? If it is whole, add a line 'end;'",
                len(self._document.data.rstrip()),
            )
        return token

    def _rest(self) -> Iterator[_Token]:
        while (token := self._expect()).text != ";":
            yield token

    def _skip_command(self) -> None:
        while True:
            match = _UNINTERESTING.match(self._document.data, self._at)
            self._at = match.end() if match else self._at
            if self._expect().text == ";":
                return

    def _commands(self) -> Iterator[str]:
        """The first word of each command of a block. The caller reads the rest."""
        while (word := self._expect().text.lower()) not in ("end", "endblock"):
            checkpoint()
            if word != ";":
                yield word

    def trees(self) -> Iterator[RawTree]:
        stray: _Token | None = None
        while (token := self._next()) is not None:
            if token.text.lower() == "begin":
                block = self._expect().text.lower()
                if block == "trees":
                    yield from self._trees_block()
                else:
                    self._other_block()
            elif token.text == "(" and self._document.data.startswith(b"(", self._at):
                raise self._document.error("this tree is outside any TREES block", token.offset)
            elif token.text.lower() not in ("#nexus", ";"):
                stray = stray or token
        if stray is not None:
            text = f"skipped text outside the blocks, starting with {excerpt(stray.text)}"
            self._document.warn(text, stray.offset)

    def _other_block(self) -> None:
        title = ""
        for word in self._commands():
            if word == "title":
                title = self._title(self._rest())
            elif word == "taxlabels":
                labels = [unquoted(token.text) for token in self._rest() if token.text != ","]
                self._taxa[title] = self._latest_taxa = _Labels(labels, set(labels))
            else:
                self._skip_command()

    @staticmethod
    def _title(tokens: Iterable[_Token]) -> str:
        return name_key(" ".join(unquoted(token.text) for token in tokens)).lower()

    def _trees_block(self) -> Iterator[RawTree]:
        labels, table = self._latest_taxa, dict[str, str]()
        scanner = None
        for word in self._commands():
            if word in ("tree", "utree"):
                scanner = scanner or self._scanner(labels, table)
                yield self._tree(scanner)
            elif word == "translate":
                table, scanner = self._translate_table(), None
            elif word == "link":
                words = list(self._rest())
                if [token.text.lower() for token in words[:2]] == ["taxa", "="]:
                    labels, scanner = self._taxa.get(self._title(words[2:3]), labels), None
            else:
                self._skip_other_command(word)

    def _skip_other_command(self, word: str) -> None:
        """A lost semicolon or a misspelt TREE must not make a tree vanish."""
        tokens = [_Token(word, self._at - 1), *self._rest()]
        if any(token.text == "(" for token in tokens) and any(t.text == "," for t in tokens):
            cause = f"expected TREE, not {excerpt(word)}; is a semicolon missing?"
            raise self._document.error(cause, max(0, tokens[0].offset + 1 - len(word.encode())))

    def _translate_table(self) -> dict[str, str]:
        entries: list[list[_Token]] = [[]]
        for token in self._rest():
            if token.text in "=(":
                cause = "a semicolon is missing after the translate table, or a name needs quotes"
                raise self._document.error(cause, token.offset)
            if token.text == ",":
                entries.append([])
            else:
                entries[-1].append(token)
        table: dict[str, str] = {}
        for key, *words in filter(None, entries):
            if not words or unquoted(key.text) in table:
                cause = "is in the translate table twice" if words else "is translated to nothing"
                raise self._document.error(f"{excerpt(key.text)} {cause}", key.offset)
            table[unquoted(key.text)] = name = " ".join(unquoted(word.text) for word in words)
            if len(words) > 1:
                self._document.doubtful_names.setdefault(name, words[0].offset)
        return table

    def _scanner(self, labels: _Labels, table: dict[str, str]) -> TreeScanner:
        names = set(table.values())

        def translate(label: str, offset: int) -> str:
            if label in table:
                return table[label]
            is_name = label in names or label in labels.known or not (names or labels.known)
            if is_name or not re.fullmatch("[0-9]{1,9}", label):
                return label
            if not 1 <= int(label) <= len(labels.in_order):
                cause = f"no taxon has the number {label}; is the translate table whole?"
                raise self._document.error(cause, offset)
            return labels.in_order[int(label) - 1]

        return TreeScanner(self._document, translate)

    def _tree(self, scanner: TreeScanner) -> RawTree:
        words = []
        while (token := self._expect()).text not in ("=", "("):
            if token.text == ";":
                raise self._document.error("expected '=' and a tree", token.offset)
            words.append(token.text)
        name = unquoted(" ".join(words).lstrip("* "))
        tree, self._at, closed = scanner.scan(token.offset + (token.text == "="), name)
        if not closed and not self._warned:
            self._warned = True
            self._document.warn("a semicolon is missing; the line end was taken for one", self._at)
        return tree


def read_nexus(document: Document) -> Iterator[RawTree]:
    found = False
    for tree in _Reader(document).trees():
        found = True
        yield tree
    if not found:
        cause = "this NEXUS file has no tree; if it is an alignment, infer trees from it first"
        raise NoTreesError(cause, document.source)
