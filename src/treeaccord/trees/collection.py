"""Trees that share one taxon table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, overload

from .notebook import Drawable
from .taxa import Taxa
from .topology import Topology
from .tree import Tree

SCHEMA = 1


class Thresholds(NamedTuple):
    """Which weak branches were collapsed on reading."""

    min_support: float | None = None
    support_field: str | None = None
    min_length: float | None = None


NO_THRESHOLDS = Thresholds()


@dataclass(frozen=True)
class Result(Drawable):
    """What every result says about its input.

    Attributes
    ----------
    trees, taxa
        How many were read.
    rooted
        Whether the roots were respected.
    thresholds
        The ``min_support``, ``support_field`` and ``min_length`` that the trees were read with.
    warnings
        What looked wrong in the input.
    """

    trees: int
    taxa: int
    rooted: bool
    thresholds: Thresholds
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The object that ``--json`` prints."""
        return {
            "schema": SCHEMA,
            "trees": self.trees,
            "taxa": self.taxa,
            "rooted": self.rooted,
            **self.thresholds._asdict(),
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, repr=False)
class TreeCollection(Sequence[Tree]):
    """An immutable sequence of trees, as :func:`treeaccord.read` returns it.

    Attributes
    ----------
    warnings
        What looked wrong in the input.
    """

    table: Taxa
    trees: tuple[Tree, ...]
    warnings: tuple[str, ...] = ()
    thresholds: Thresholds = NO_THRESHOLDS

    @property
    def taxa(self) -> tuple[str, ...]:
        """The names of all the taxa, in reading order."""
        return self.table.names

    def topologies(self) -> list[Topology]:
        return [tree.topology for tree in self.trees]

    def header(self) -> tuple[int, int, bool, Thresholds, tuple[str, ...]]:
        """The fields of :class:`Result`."""
        return (
            len(self.trees),
            len(self.table.names),
            self.table.rooted,
            self.thresholds,
            self.warnings,
        )

    def describe(self, index: int) -> str:
        """How messages name a tree: by number, name and file."""
        return describe(index + 1, self.trees[index])

    def __len__(self) -> int:
        return len(self.trees)

    def __iter__(self) -> Iterator[Tree]:
        return iter(self.trees)

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Tree]: ...
    def __getitem__(self, index: int | slice) -> Tree | Sequence[Tree]:
        return self.trees[index]

    def __repr__(self) -> str:
        return f"<TreeCollection of {len(self)} trees on {len(self.taxa)} taxa>"


def describe(number: int, tree: Tree) -> str:
    name = f' "{tree.name}"' if tree.name else ""
    return f"tree {number}{name}" + (f" ({tree.source})" if tree.source else "")
