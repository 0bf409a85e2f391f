"""The names of ``--exclude``."""

import os
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ...errors import InputError, TreeAccordError, UsageError
from ...wording import excerpt, nearest
from ..document import unquoted
from ..files.load import load
from ..options import Exclude


class Excluded(NamedTuple):
    """A name to exclude, and where it stands if it is from a file."""

    name: str
    source: str | None = None
    line: int | None = None

    def unknown(self, known: Iterable[str]) -> TreeAccordError:
        hint = nearest(self.name, known)
        cause = f"cannot exclude {excerpt(self.name)}: it is in none of the trees{hint}"
        return InputError(cause, self.source, self.line) if self.source else UsageError(cause)


def excluded_names(
    exclude: Exclude, is_known: Callable[[str], bool], encoding: str | None
) -> Iterator[Excluded]:
    """The names in texts that are each a name, names with commas, or ``@`` and a file of names."""

    def spelt(text: str) -> str:
        return text.strip() if is_known(text) else unquoted(text.strip())

    for word in [exclude] if isinstance(exclude, str | os.PathLike) else exclude:
        if isinstance(word, str) and is_known(word):
            yield Excluded(word)
        elif isinstance(word, str) and not word.startswith("@"):
            yield from (Excluded(spelt(name)) for name in word.split(",") if name.strip())
        else:
            document = load(word[1:] if isinstance(word, str) else word, encoding)
            for number, line in enumerate(document.data.decode().split("\n"), 1):
                if is_known(line) or (line.strip() and not line.lstrip().startswith("#")):
                    yield Excluded(spelt(line), document.source, number)
