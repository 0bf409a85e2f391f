"""Walks an XML document without recursion. Entities are never expanded or fetched."""

from abc import ABC, abstractmethod
from typing import NoReturn
from xml.parsers import expat

from ...limits import checkpoint
from ..document import STEPS_PER_CHECKPOINT, Document, RawTree


class XmlReader(ABC):
    """The base of a format's reader, which sees elements by local names and adds to `trees`."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.trees: list[RawTree] = []
        self.path: list[str] = []
        """The elements around the one in hand."""
        self._text: list[str] = []
        self._elements = 0
        self._parser = expat.ParserCreate("utf-8")
        self._skipped = len(document.data) - len(document.data.lstrip())

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, tag: str, text: str) -> None: ...

    @property
    def offset(self) -> int:
        return self._skipped + max(0, self._parser.CurrentByteIndex)

    def read(self) -> list[RawTree]:
        """Parse the whole document, and give its trees."""
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse
        parser.AttlistDeclHandler = parser.NotStandaloneHandler = self._refuse
        try:
            parser.Parse(self.document.data[self._skipped :], True)  # noqa: FBT003 (no keywords)
        except expat.ExpatError as error:
            cause = f"this XML is broken: {expat.ErrorString(error.code)}"
            if self.path and b"</" not in self.document.data[self.offset + 2 :]:
                cause += "; is the file cut short?"
            raise self.document.error(cause, self.offset) from None
        return self.trees

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._elements += 1
        if self._elements % STEPS_PER_CHECKPOINT == 0:
            checkpoint()
        tag = name.rpartition(":")[2]
        self.start(tag, attributes)
        self.path.append(tag)
        self._text.clear()

    def _end(self, _: str) -> None:
        self.end(self.path.pop(), " ".join("".join(self._text).split()))
        self._text.clear()

    def _refuse(self, *_: object) -> NoReturn:
        cause = "XML entities and document types are never expanded or fetched; remove the DOCTYPE"
        raise self.document.error(cause, self.offset)
