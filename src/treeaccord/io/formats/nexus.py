"""NEXUS: the TREES blocks, with their translate tables and the TAXA blocks that they refer to.

With no TAXA block, the taxa are the rows of the matrix. Every other block is skipped.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...limits import checkpoint
from ...trees.taxa import name_key
from ...wording import excerpt
from ..document import Document, NoTreesError, RawTree, one_line, unquoted
from .newick import TreeScanner, skip_comment
from .nexus_names import Labels, Translator

_TOKEN = re.compile(rb"""\s*+('(?:[^']|'')*+'|"[^"\n]*+"|[\[;,=(]|[^\s\[;,=(]++)""")
_REST_OF_WORD = re.compile(rb"""[^\s\[;,=('"]++""")
_WHOLE_COMMAND = re.compile(rb"(?i)(?:[^;\[]++|\[[^\]]*+\])*+;|\s*+end(?:block)?\s*+$")
_UNINTERESTING = re.compile(rb"""(?:[^;\[']|(?<=[^\s=,(\]])')*+""")


class _Token(NamedTuple):
    """A word, a quoted text or a punctuation mark, and where it starts."""

    text: str
    offset: int


class _Reader:
    """Goes through a file's blocks command by command, and keeps the taxa that they declare."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._offset = 0
        self._warned = self.has_network = False
        self._matrix: slice | None = None
        """Where the first block with a matrix is."""
        self._taxa: dict[str, Labels] = {}
        """The labels of each TAXA block, by its title."""
        self._latest_taxa = Labels()
        self._spellings: dict[str, str] = {}

    def _next(self) -> _Token | None:
        while match := _TOKEN.match(self._document.data, self._offset):
            if match[1] != b"[":
                self._offset, word = match.end(), match[1]
                while word[:1] not in b"'\";,=(" and (more := self._after_comments()):
                    word += more
                return _Token(one_line(word.decode()) or " ", match.start(1))
            self._offset = skip_comment(self._document, match.start(1))
        return None

    def _after_comments(self) -> bytes:
        """The rest of a word that comments interrupt."""
        data, at = self._document.data, self._offset
        while data.startswith(b"[", at) and not data.startswith(b"[&", at):
            at = skip_comment(self._document, at)
        if at == self._offset or not (rest := _REST_OF_WORD.match(data, at)):
            return b""
        self._offset = rest.end()
        return rest[0]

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
            match = _UNINTERESTING.match(self._document.data, self._offset)
            self._offset = match.end() if match else self._offset
            if self._expect().text == ";":
                return

    def _commands(self) -> Iterator[str]:
        """The first word of each command of a block. The caller reads the rest."""
        while (word := self._expect().text.lower()) not in ("end", "endblock"):
            checkpoint()
            if word != ";":
                yield word

    def trees(self) -> Iterator[RawTree]:
        """The trees of all the TREES blocks."""
        stray: _Token | None = None
        while (token := self._next()) is not None:
            if token.text.lower() == "begin":
                block = self._expect().text.lower()
                if block in ("trees", "smptrees"):
                    yield from self._trees_block()
                else:
                    self.has_network |= block in ("network", "networks")
                    self._other_block(token.offset)
            elif token.text == "(" and self._document.data.startswith(b"(", self._offset):
                raise self._document.error("this tree is outside any TREES block", token.offset)
            elif token.text.lower() not in ("#nexus", ";"):
                stray = stray or token
        if stray is not None:
            text = f"skipped text outside the blocks, starting with {excerpt(stray.text)}"
            self._document.warn(text, stray.offset)

    def _other_block(self, start: int) -> None:
        """Keep a block's taxon labels and where its matrix is, and skip the rest."""
        title = ""
        for word in self._commands():
            if word == "title":
                title = self._title(self._rest())
            elif word == "taxlabels":
                labels = [unquoted(token.text) for token in self._rest() if token.text != ","]
                self._taxa[title] = self._latest_taxa = Labels(labels)
            else:
                self._skip_command()
                if word == "matrix" and self._matrix is None:
                    self._matrix = slice(start, self._offset)

    def _default_taxa(self) -> Labels:
        if not self._taxa and self._matrix is not None:
            from ..alignments.nexus import row_names

            names = row_names(self._document.data[self._matrix])
            self._taxa[""] = self._latest_taxa = Labels(names)
        return self._latest_taxa

    @staticmethod
    def _title(tokens: Iterable[_Token]) -> str:
        return name_key(" ".join(unquoted(token.text) for token in tokens)).lower()

    def _trees_block(self) -> Iterator[RawTree]:
        """The trees of one block, with their leaves translated."""
        labels, table = self._default_taxa(), dict[str, str]()
        scanner = None
        for word in self._commands():
            if word in ("tree", "utree"):
                if scanner is None:
                    translator = Translator(self._document, labels, table, self._spellings)
                    scanner = TreeScanner(self._document, translator)
                translator.settle_case(tree := self._tree(scanner))
                yield tree
                if self._is_unfinished():
                    return
            elif word == "translate":
                table, scanner = self._translate_table(), None
            elif word == "link":
                words = list(self._rest())
                if [token.text.lower() for token in words[:2]] == ["taxa", "="]:
                    labels, scanner = self._taxa.get(self._title(words[2:3]), labels), None
            else:
                self._skip_other_command(word)

    def _is_unfinished(self) -> bool:
        """Has the file no whole command left, as while the program that writes it is running?"""
        data = self._document.data
        if _WHOLE_COMMAND.match(data, self._offset):
            return False
        text = "there is no 'end;' after the trees; is the run still going, or the file cut short?"
        if data[self._offset :].strip():
            text += " The unfinished rest is skipped"
        self._document.warn(text, len(data.rstrip()))
        self._offset = len(data)
        return True

    def _skip_other_command(self, word: str) -> None:
        """A lost semicolon or a misspelt TREE must not make a tree vanish."""
        start = max(0, self._offset - len(word.encode()))
        if {"(", ","} <= {word, *(token.text for token in self._rest())}:
            cause = f"expected TREE, not {excerpt(word)}; is a semicolon missing?"
            raise self._document.error(cause, start)

    def _translate_table(self) -> dict[str, str]:
        """Read a TRANSLATE command: the name for each key."""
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

    def _tree(self, scanner: TreeScanner) -> RawTree:
        """Read a TREE command: a name, ``=`` and Newick."""
        words = []
        while (token := self._expect()).text not in ("=", "("):
            if token.text == ";":
                raise self._document.error("expected '=' and a tree", token.offset)
            words.append(token.text)
        name = unquoted(" ".join(words).lstrip("* "))
        start = token.offset + 1 if token.text == "=" else token.offset
        tree, self._offset, closed = scanner.scan(start, name)
        if not closed and not self._document.data[self._offset : self._offset + 1000].strip():
            self._expect()
        if not closed and not self._warned:
            self._warned = True
            text = "a semicolon is missing; the line end was taken for one"
            self._document.warn(text, self._offset)
        return tree


def read_nexus(document: Document) -> Iterator[RawTree]:
    """The trees of a NEXUS file. If it has none, the error says what it may be instead."""
    reader, found = _Reader(document), False
    for tree in reader.trees():
        found = True
        yield tree
    if not found:
        cause = (
            "this NEXUS file has no tree; if it is an alignment, infer trees from it first, or "
            "give it as --coverage"
        )
        if reader.has_network:
            cause = "this NEXUS file has a network, and no tree"
        raise NoTreesError(cause, document.source)
    if reader.has_network:
        document.warn("skipped a network")
