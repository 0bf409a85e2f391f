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
    text: str
    offset: int


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._at = 0
        self._warned = self.has_network = False
        self._matrix: slice | None = None
        """Where the first block with a matrix is."""
        self._taxa: dict[str, Labels] = {}
        """The labels of each TAXA block, by its title."""
        self._latest_taxa = Labels()
        self._spellings: dict[str, str] = {}

    def _next(self) -> _Token | None:
        while match := _TOKEN.match(self._document.data, self._at):
            if match[1] != b"[":
                self._at, word = match.end(), match[1]
                while word[:1] not in b"'\";,=(" and (more := self._after_comments()):
                    word += more
                return _Token(one_line(word.decode()) or " ", match.start(1))
            self._at = skip_comment(self._document, match.start(1))
        return None

    def _after_comments(self) -> bytes:
        """The rest of a word that comments interrupt."""
        data, at = self._document.data, self._at
        while data.startswith(b"[", at) and not data.startswith(b"[&", at):
            at = skip_comment(self._document, at)
        if at == self._at or not (rest := _REST_OF_WORD.match(data, at)):
            return b""
        self._at = rest.end()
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
                if block in ("trees", "smptrees"):
                    yield from self._trees_block()
                else:
                    self.has_network |= block in ("network", "networks")
                    self._other_block(token.offset)
            elif token.text == "(" and self._document.data.startswith(b"(", self._at):
                raise self._document.error("this tree is outside any TREES block", token.offset)
            elif token.text.lower() not in ("#nexus", ";"):
                stray = stray or token
        if stray is not None:
            text = f"skipped text outside the blocks, starting with {excerpt(stray.text)}"
            self._document.warn(text, stray.offset)

    def _other_block(self, start: int) -> None:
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
                    self._matrix = slice(start, self._at)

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
        if _WHOLE_COMMAND.match(data, self._at):
            return False
        text = "there is no 'end;' after the trees; is the run still going, or the file cut short?"
        if data[self._at :].strip():
            text += " The unfinished rest is skipped"
        self._document.warn(text, len(data.rstrip()))
        self._at = len(data)
        return True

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

    def _tree(self, scanner: TreeScanner) -> RawTree:
        words = []
        while (token := self._expect()).text not in ("=", "("):
            if token.text == ";":
                raise self._document.error("expected '=' and a tree", token.offset)
            words.append(token.text)
        name = unquoted(" ".join(words).lstrip("* "))
        tree, self._at, closed = scanner.scan(token.offset + (token.text == "="), name)
        if not closed and not self._document.data[self._at : self._at + 1000].strip():
            self._expect()
        if not closed and not self._warned:
            self._warned = True
            self._document.warn("a semicolon is missing; the line end was taken for one", self._at)
        return tree


def read_nexus(document: Document) -> Iterator[RawTree]:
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
