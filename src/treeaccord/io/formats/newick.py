"""Newick and NHX.

::

    tree    = node ";"
    node    = ("(" node ("," node)* ")" label? | label) (":" length)?
    label   = word | 'quoted, with '' for a quote' | "quoted"

Blanks and ``[comments]``, which nest, may stand between any two parts. A quote opens only at the
start of a label. Around the trees a file may have title, count or log lines and a name before
each tree, and a line end may stand in for a semicolon.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator

from ...errors import InputError
from ...trees.support import Note
from ...trees.topology import Topology
from ...wording import counted, excerpt
from ..document import MAX_NODES, Document, RawTree, unquoted, without_comments
from . import _scan

_FAULTS = {
    "open comment": "this comment is never closed: a ']' is missing",
    "open quote": "this quote is not closed on its line; is the line wrapped inside a name?",
    "open bracket": "unbalanced brackets: this '(' is never closed",
    "cut short": "unbalanced brackets: the file ends inside a tree; is it cut short?",
    "unnamed": "a leaf has no name; is there a comma too many?",
    "no comma": "expected ',' or ')' before {found}; is a comma or a closing bracket missing?",
    "bad length": "the branch length {found} is not a number; quote a name that has a ':' in it",
    "bad history": "expected SIMMAP's states and times in these braces, as in {{0,0.1:1,0.2}}",
    "decimal comma": "this looks like a decimal comma; write branch lengths with a point",
    "too large": f"the tree has more than {MAX_NODES:,} nodes, which is the limit",
    "after the tree": "expected ';' after the tree, not {found}",
    "after the tree)": "unbalanced brackets: this ')' closes nothing",
    "after the tree,": "a comma outside all brackets; a tree needs one pair around the whole",
}
_NETWORK = "this is a network with a hybrid node (extended Newick), not a tree; give its major tree"
_WRAPPED = (
    "the line seems to be wrapped inside a name or number, at {found}; join the lines, or add the "
    "comma if one is missing"
)
_HYBRID = r"#(H|LGT|R)?[0-9]+$"
_PAML_HEADER = re.compile(rb"(\d{1,9})[ \t]+(\d{1,9})[ \t]*$", re.MULTILINE)
_PAML_END = re.compile(rb"(?i)//+[ \t]*end of file")
_BLANKS = re.compile(rb"[\x01-\x20;]*")
_LEAD = re.compile(rb"""(?:'[^'\n]*'|"[^"\n]*"(?=[\s,;=]))?[^(\[\n]*""")
_SHORT_COMMENT = re.compile(rb"\[[^\]\n]*+\]")
_NAME_COMMENT = re.compile(rb'\[&name="([^"]*)"\]')
"""Release 0.1.0 wrote a tree's name before it."""
_LONE_LEAF = re.compile(rb"(?:(?:'[^'\n]*+')++|[^\s(),:;]++)(?::[^\s(),:;]++)?\s*+;(?!;)")


def scan_error(document: Document, error: _scan.ScanError) -> InputError:
    """The kernel's fault in words, or a likelier cause if the text around it shows one."""
    fault, offset = error.args
    if fault == "cut short":
        offset = len(document.data.rstrip())
    ahead = document.data[offset : offset + 80].decode(errors="ignore")
    found = re.match(r"[^\s(),:;]+|.?", ahead, re.DOTALL)
    cause = _FAULTS.get(fault + ahead[:1], _FAULTS[fault])
    before = document.data[max(0, offset - 200) : offset]
    after_line_break = re.search(rb"[^\s(),:;\]'][ \t]*\n\s*$", before) and ahead[:1] not in "('"
    if ahead.startswith(":") and re.search(rb"#[A-Za-z]*\d+[^(),]*$", before):
        cause = _NETWORK
    elif (fault == "no comma" and after_line_break) or (
        fault == "bad length" and re.match(r"[-+.0-9eE]+\n\s*[-+0-9]", ahead)
    ):
        cause = _WRAPPED
    return document.error(cause.format(found=excerpt(found[0] if found else "")), offset)


def skip_comment(document: Document, offset: int) -> int:
    try:
        return _scan.skip_comment(document.data, offset)
    except _scan.ScanError as error:
        raise scan_error(document, error) from None


class TreeScanner:
    """Reads the trees of a document that share one way of naming their leaves.

    `translate`, which only NEXUS has, gets a label and its offset, and gives the name.
    """

    def __init__(
        self, document: Document, translate: Callable[[str, int], str] | None = None
    ) -> None:
        self._document = document
        self._translate = translate
        self._scanner = _scan.Scanner(document.data, translate is not None)
        self._names: list[str] = []
        self._hybrids: dict[int, re.Match[str]] = {}
        """The labels that would name a hybrid node in a network, by number."""

    def scan(self, offset: int, name: str) -> tuple[RawTree, int, bool]:
        """The tree at an offset, the offset after it, and whether a semicolon closed it."""
        try:
            scanned = self._scanner.scan(offset, MAX_NODES)
        except _scan.ScanError as error:
            raise scan_error(self._document, error) from None
        parent, label, offsets, lengths, texts, end, closed = scanned
        labels, label_offsets = self._scanner.labels, self._scanner.label_offsets
        for number in range(len(self._names), len(labels)):
            text, at = labels[number], label_offsets[number]
            if not text.isidentifier():
                if "#" in text and (found := re.search(_HYBRID, text)):
                    self._hybrids[number] = found
                # In place of the quoted label, so that millions of names are not held twice.
                text = labels[number] = self._name(text, at)
            self._names.append(self._translate(text, at) if self._translate else text)
        notes = {node: Note(unquoted(text), comments) for node, (text, comments) in texts.items()}
        quoted = all(text.startswith("'") for text, _ in texts.values())
        tree = RawTree(Topology(parent, label), self._names, name, lengths, notes, offsets, quoted)
        if self._hybrids:
            self._refuse_network(tree)
        return tree, end, closed

    def _refuse_network(self, tree: RawTree) -> None:
        """Refuse a hybrid node: it is drawn once for each parent, unlike a sample named so."""
        inner = {own[0] for note in tree.notes.values() if (own := re.search(_HYBRID, note.label))}
        leaves = Counter(tree.shape.leaves())
        for number in sorted(leaves.keys() & self._hybrids.keys()):
            found = self._hybrids[number]
            is_bare, is_typed, again = not found.start(), bool(found[1]), found[0] in inner
            if (is_bare and (is_typed or again)) or (is_typed and (again or leaves[number] > 1)):
                raise self._document.error(_NETWORK, self._scanner.label_offsets[number])

    def _name(self, label: str, offset: int) -> str:
        if label[0] in "'\"":
            return unquoted(label)
        if "[" in label:
            label = without_comments(label)
        if " " not in label and label.isprintable():
            return label
        label = re.split(r"\s[#${]", label, maxsplit=1)[0].rstrip()  # Marks for branches.
        if len(label.split()) > 1:
            self._document.doubtful_names.setdefault(label, offset)
        return label


def read_newick(document: Document) -> Iterator[RawTree]:
    """The trees of a Newick file, with warnings of the lines and semicolons passed over."""
    data, scanner = document.data, TreeScanner(document)
    skipped: list[int] = []
    unclosed: list[int] = []
    at, first, given = 0, True, ""
    # PAML's header has the numbers of taxa and of trees. What comes after so many is notes.
    taxa = trees_left = -1
    while (at := _end_of(_BLANKS, data, at)) < len(data):
        if data[at] == ord("["):
            comment, at = at, skip_comment(document, at)
            if named := _NAME_COMMENT.fullmatch(data, comment, at):
                given = _unescaped(named[1].decode())
            continue
        if header := _PAML_HEADER.match(data, at):
            taxa, trees_left = int(header[1]), int(header[2]) or -1
        elif not trees_left or (not first and _PAML_END.match(data, at)):
            if data.find(b"(", at) >= 0:
                document.warn("skipped the rest, as the notes after the trees of a PAML file", at)
            break
        start, name = (at, given) if data[at] == ord("(") else _after_name(document, at, first)
        if start is None:
            skipped.append(at)
            at = _line_end(data, at)
            continue
        tree, at, closed = scanner.scan(start, name)
        if not closed:
            unclosed.append(at)
        first, given = False, ""
        # Two numbers that do not fit the next tree were no such header.
        trees_left = trees_left - 1 if taxa in (-1, tree.shape.leaf_count()) else -1
        taxa = -1
        yield tree if name or 0 not in tree.notes else tree._replace(name=name_in(tree.notes[0][1]))
    if skipped:
        line = data[skipped[0] : _line_end(data, skipped[0])].decode().strip()
        what = f"{counted(len(skipped), 'line')} with no tree"
        document.warn(f"skipped {what}, starting with {excerpt(line)}", skipped[0])
    if unclosed:
        what = counted(len(unclosed), "tree")
        document.warn(f"no semicolon after {what}; the line end was taken for one", unclosed[0])


def _after_name(document: Document, at: int, first: bool) -> tuple[int | None, str]:
    """Where the tree starts after the text at `at`, and its name. None if the line has no tree."""
    data = document.data
    if data.startswith((b"#", b"//"), at):
        return None, ""
    if _LONE_LEAF.match(data, at):
        return at, ""
    start = _end_of(_LEAD, data, at)
    lead = data[at:start].decode()
    while _SHORT_COMMENT.match(data, start):
        start = _end_of(_LEAD, data, skip_comment(document, start))
    has_bracket = data.startswith(b"(", start)
    if first and _is_prose(data[at : _line_end(data, start)]):
        return None, ""
    name = lead.rstrip(" \t=:;")
    stray = re.search("[,)]", name) if name == unquoted(name) else None
    if stray and (has_bracket or ")" in lead or lead.rstrip().endswith(";")):
        fault = _FAULTS["after the tree" + stray[0]]
        raise document.error(fault, at + len(name[: stray.start()].encode()))
    if not has_bracket:
        return None, ""
    return start, unquoted(re.sub(r"(?i)^u?tree\s+(?=\S)", "", name) if "=" in lead else name)


def _is_prose(line: bytes) -> bool:
    """Is this a title such as ``Gene trees (RAxML, 2020)``, for all its brackets?"""
    ends_a_tree = re.search(rb"\)[^\s;()]*\s*;", line)
    nests = re.search(rb"[(,]\s*\(|\)[^\s,()]*,\S|\)\)|:\d*\.\d", line)
    return not ends_a_tree and not nests and line.count(b"(") <= line.count(b")")


def name_in(comments: str) -> str:
    """The tree's name, if the comments on its root are as we write them."""
    found = re.fullmatch(r"\[&&NHX:name=([^:]*)\]", comments)
    return _unescaped(found[1]) if found else ""


def _unescaped(text: str) -> str:
    return re.sub("%([0-7][0-9A-F])", lambda match: chr(int(match[1], 16)), text)


def _end_of(pattern: re.Pattern[bytes], data: bytes, at: int) -> int:
    match = pattern.match(data, at)
    return match.end() if match else at


def _line_end(data: bytes, at: int) -> int:
    end = data.find(b"\n", at)
    return len(data) if end < 0 else end
