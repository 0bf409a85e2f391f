"""TNT's ``tread`` command: blanks between siblings, ``*`` between trees, ``=95`` for a tag.

Leaves are names, or numbers from 0 into the file's ``xread`` matrix if it has one.
"""

import re
from collections.abc import Iterator

from ...wording import excerpt
from ..document import Document, RawTree
from ..nodes import Node, build

TREAD = rb"(?im)(?:^|;)[ \t]*+tread\b"
_TOKEN = re.compile(rb"[\s,]*+('[^']*+'|[()*;]|=?[^\s,()*;=]++|=)")
_MATRIX = rb"(?is)\bxread\s*+(?:'[^']*+')?\s*+\d++\s++(\d{1,9})\s([^;]*+)"


def read_tnt(document: Document) -> Iterator[RawTree]:
    """The trees of each ``tread`` command."""
    names, command, at = _matrix_names(document), re.compile(TREAD), 0
    while found := command.search(document.data, at):
        at, nodes, open_node, latest = found.end(), list[Node](), -1, -1
        while match := _TOKEN.match(document.data, at):
            token, offset, at = match[1].decode(), match.start(1), match.end()
            if token in "*;":
                if open_node >= 0:
                    cause = "unbalanced brackets: this '(' is never closed"
                    raise document.error(cause, nodes[open_node].offset)
                if nodes:
                    yield build(nodes, "", document, nodes[0].offset)
                nodes = []
                if token == ";":
                    at = offset
                    break
            elif token[0] == "=" and nodes:
                if latest < len(nodes) - 1:
                    nodes[latest].label = token[1:]
            elif token[0] == "'" and not nodes:
                continue
            elif open_node < 0 and (nodes or token != "("):
                raise document.error(f"unexpected {excerpt(token)} between trees", offset)
            elif token == ")":
                latest, open_node = open_node, nodes[open_node].parent
            else:
                label = "" if token == "(" else names.get(token, token.strip("'"))
                latest = len(nodes)
                nodes.append(Node(open_node, offset, label))
                open_node = latest if token == "(" else open_node
        else:
            cause = "the file ends inside a tread command; is it cut short?"
            raise document.error(cause, len(document.data.rstrip()))


def _matrix_names(document: Document) -> dict[str, str]:
    start = re.search(rb"(?i)\bxread\b", document.data)
    matrix = start and re.compile(_MATRIX).match(document.data, start.start())
    if not matrix:
        return {}
    rows = (line.split()[0] for line in matrix[2].decode().split("\n") if line.strip())
    names = list(dict.fromkeys(name for name in rows if name[0] != "&"))
    if len(names) != int(matrix[1]):
        return {}
    return {str(number): name for number, name in enumerate(names)}
