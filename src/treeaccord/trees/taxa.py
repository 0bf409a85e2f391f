"""The taxon table: names become integers once, on reading."""

import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from .topology import Ints, Sides, Topology, marks

# No-break spaces; a soft hyphen, and characters of no width.
_INVISIBLE = {0xA0: " ", 0x202F: " ", 0xAD: None, 0x200B: None, 0x2060: None, 0xFEFF: None}


def name_key(name: str) -> str:
    """What two spellings of one name share.

    Case counts, and so does the number of blanks: published trees have taxa that differ in no more.
    """
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.translate(_INVISIBLE))
    return name.strip().replace("_", " ")


@dataclass(frozen=True)
class Taxa:
    """The names of a collection's taxa, as first typed.

    Rooted trees are held as unrooted ones with one more, nameless taxon where the root was. That
    lets every algorithm serve both kinds.
    """

    names: tuple[str, ...]
    rooted: bool = False
    aliases: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """Other spellings that the trees had, each with the name that it was joined to."""

    @property
    def root(self) -> int | None:
        """The taxon that stands for the root."""
        return len(self.names) if self.rooted else None

    @property
    def size(self) -> int:
        return len(self.names) + 1 if self.rooted else len(self.names)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        numbers = {name_key(name): number for number, name in enumerate(self.names)}
        for alias, name in reversed(self.aliases):
            if name_key(name) in numbers:
                numbers.setdefault(name_key(alias), numbers[name_key(name)])
        return numbers

    def find(self, name: str) -> int | None:
        return self._numbers.get(name_key(name))

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._numbers

    def named(self, taxa: Iterable[int]) -> tuple[str, ...]:
        """The names of these taxa in reading order, without the root."""
        ordered = sorted(taxa)
        del ordered[bisect_left(ordered, len(self.names)) :]
        return tuple(map(self.names.__getitem__, ordered))

    def flags(self, taxa: Iterable[int]) -> bytearray:
        """Flags for restricting trees to these taxa. A root is always kept."""
        return marks(taxa, len(self.names)) + (b"\1" if self.rooted else b"")

    def branch_sides(self, tree: Topology) -> Callable[[int], Ints]:
        """Gives the taxa that name a branch: its smaller side, or its clade if there is a root."""
        sides = Sides(tree)
        has_root = self.rooted and self.root in sides.leaves
        root_place = sides.leaves.index(len(self.names)) if has_root else None
        return lambda node: (
            sides.below(node) if sides.is_named_below(node, root_place) else sides.above(node)
        )
