"""What a branch's label and comments say about its support.

Programs put it in the label (``95``, ``99.4/100``, GTDB's ``98.0:g__Name``, ASTRAL's
``[pp1=1;q1=0.9]``), in a bare comment (RAxML's ``[100]``) or under a key (``[&posterior=0.9]``,
NHX's ``B=95``). The text is kept as read and parsed only when support is asked for.
"""

import math
import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import NamedTuple

# Keys that hold support without the user saying so. Any other can be chosen by name.
SUPPORT_KEYS = {"b", "boot", "bootstrap", "bs", "confidence", "label", "support"}
SUPPORT_KEYS |= {"localpp", "posterior", "pp", "pp1", "prob", "probability"}

MARKS = r"(?:\s*+(?:\{[^{}]*+\}|[#$]\s?[0-9]++(?:\.[0-9]++)?))++$"
"""HyPhy's and PAML's marks for branches, at the end of a name or a label."""

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_LEADING_NUMBER = rf"\s*({_NUMBER})\s*(?:%\s*)?(?::|$)"


class Note(NamedTuple):
    """The text on an inner branch."""

    label: str
    comments: str
    """With their brackets."""

    def fields(self) -> dict[str, float]:
        """Each number in the note, by its position from "1" or by its key in lower case."""
        return _fields(self)

    def strength(self) -> float:
        """Orders the notes on the pieces of one branch: the best supported speaks for it."""
        values = [value for key, value in self.fields().items() if is_support(key)]
        return max(values, default=-math.inf)


def is_support(field: str) -> bool:
    return field.isdigit() or field in SUPPORT_KEYS


def distinct_fields(notes: Collection[Mapping[str, float]], numbered_nodes: bool) -> list[str]:
    """The fields that hold support. Of several with the very same values, the first."""
    fields = set[str]().union(*notes) - ({"1"} if numbered_nodes else set())
    chosen = sorted(filter(is_support, fields))
    if len(chosen) < 2:
        return chosen
    values = {tuple(note.get(field) for note in notes): field for field in reversed(chosen)}
    return sorted(values.values())


def number_text(value: float) -> str:
    return repr(value).removesuffix(".0")


@lru_cache(maxsize=4096)
def _fields(note: Note) -> dict[str, float]:
    if "=" in note.label:
        return _keyed(note.label) | _keyed(note.comments)
    positional = _positional(re.sub(MARKS, "", note.label))
    for comment in re.findall(r"\[([^\[\]=]*)\]", note.comments):
        positional = positional or _positional(comment)
    keyed = _keyed(note.comments)
    # FigTree moves a Newick label under this key, slashes and all.
    if not positional and (moved := re.search(r'[&,]label="([^"]*/[^"]*)"', note.comments)):
        positional = _positional(moved[1])
    return positional | keyed


def _positional(text: str) -> dict[str, float]:
    parts = (re.match(_LEADING_NUMBER, part) for part in text.split(":")[0].split("/"))
    return _finite({str(place): part[1] for place, part in enumerate(parts, 1) if part})


def _keyed(text: str) -> dict[str, float]:
    pairs = (item.partition("=") for item in re.split(r"[\[\],;:&]", text))
    values = {key.strip().lower(): value.strip().strip("\"'") for key, _, value in pairs}
    return _finite({key: value for key, value in values.items() if re.fullmatch(_NUMBER, value)})


def _finite(texts: dict[str, str]) -> dict[str, float]:
    return {key: float(text) for key, text in texts.items() if math.isfinite(float(text))}
