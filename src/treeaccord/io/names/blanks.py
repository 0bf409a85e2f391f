"""Unquoted names with blanks: ``Homo sapiens`` is one taxon, but ``Homo Pan`` lacks a comma."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from ...trees.taxa import name_key
from ...wording import counted, excerpt
from ..document import Document


def judge_blanks(document: Document, names: Sequence[str], numbers: Mapping[str, int]) -> None:
    """Warn of the names that are whole, and refuse the others. The taxa so far are `names`."""
    if not document.doubtful_names:
        return
    # "Taxon 1" beside "Taxon 2" cannot be a list, as a tree has each taxon once.
    firsts = Counter(label.split()[0] for label in document.doubtful_names)
    for label, offset in document.doubtful_names.items():
        number = numbers.get(name_key(label))
        typed_before = number is None or names[number] != label
        words = label.split()
        is_list = all(name_key(word) in numbers for word in words)
        looks_whole = _is_scientific(words) or firsts[words[0]] > 1
        if not typed_before and (is_list or not looks_whole):
            raise document.error(
                f"is a comma missing in {excerpt(label)}? If it is one name, put it in quotes",
                offset + len(words[0].encode()) + 1,
            )
    label, offset = next(iter(document.doubtful_names.items()))
    what = counted(len(document.doubtful_names), "unquoted name")
    document.warn(f"{what} with blanks, such as {excerpt(label)}, read as one taxon", offset)


def _is_scientific(words: list[str]) -> bool:
    genus = re.fullmatch(r"[^\W\d_a-z](?:[^\W\d_A-Z]+|\.)", words[0])
    return bool(genus and re.fullmatch(r"[^\W\d_A-Z][^\W\d_]+[-.\w]*|x", words[1]))
