"""A branch's comments, rewritten so that other programs can read them.

Most programs look for support only in the label, and some refuse any comment but one in NHX.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ...trees.support import Note, number_text
from ...trees.tree import Tree

Pairs = Iterable[tuple[str, str]]

_COMMENT = r"\[((?:[^\[\]]|\[[^\[\]]*\])*)\]"
_ITEM = r"""(?:\{[^{}]*\}|"[^"]*"|[^,])+"""
_NHX_MARKS = r'%:,={}&"\\ '


def pairs_in(comments: str) -> Iterator[tuple[str, str]]:
    """Keys and values. Text without a key, such as RAxML's ``[100]``, gets the key "comment"."""
    for text in re.findall(_COMMENT, comments):
        nhx = text.removeprefix("&&NHX")
        for item in nhx.split(":") if nhx != text else re.findall(_ITEM, text.lstrip("&")):
            key, _, value = (own.strip() for own in item.partition("="))
            if key:
                yield (key, value) if value else ("comment", key)


def with_portable_notes(tree: Tree, comment: Callable[[Pairs], str]) -> Tree:
    """The tree with support also in each label that is free, and one comment at most a branch."""
    support, notes = tree.sole_support(), {}
    for node, note in tree.notes.items():
        by_place = [own for field, own in note.fields().items() if field.isdigit()]
        values = by_place or ([support[node]] if node in support else [])
        label, pairs = note.label, list(pairs_in(note.comments))
        if label and by_place and "1" not in Note(label, "").fields():
            # A clade's name has the place, so its support needs a key.
            pairs = [("support" if key == "comment" else key, value) for key, value in pairs]
        elif not label:
            label = "/".join(map(number_text, values))
            pairs = [own for own in pairs if not by_place or own[0] != "comment"]
        notes[node] = Note(label, comment(pairs) if pairs else "")
    return replace(tree, notes=notes)


def nhx_comment(pairs: Pairs) -> str:
    items = ("=".join(_escaped(_unquoted(own), _NHX_MARKS) for own in pair) for pair in pairs)
    return f"[&&NHX:{':'.join(items)}]"


def nexus_comment(pairs: Pairs) -> str:
    return f"[&{','.join('='.join(_escaped(own, '') for own in pair) for pair in pairs)}]"


def _unquoted(value: str) -> str:
    return value[1:-1] if re.fullmatch(r"""(["'])[-+./\w]+\1""", value) else value


def _escaped(text: str, more: str) -> str:
    """As in a URL. Many readers heed brackets, quotes and semicolons even within a comment."""
    return re.sub(rf"[][();'\x00-\x1f{more}]", lambda found: f"%{ord(found[0]):02X}", text)


def named_newick(tree: Tree) -> str:
    """The tree in Newick, with its name as an NHX comment on the root, which harms no reader."""
    text = with_portable_notes(tree, nhx_comment).newick()
    name = _escaped(tree.name, _NHX_MARKS)
    return f"{text[:-1]}[&&NHX:name={name}];" if name else text
