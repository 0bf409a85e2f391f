"""What :func:`treeaccord.compare` returns."""

from dataclasses import dataclass, field
from typing import Any

from ..scaling.result import Scalable
from ..trees.support import number_text
from ..trees.tree import Tree
from ..wording import counted
from .study import Record, Study
from .voices import branch_trees


@dataclass(frozen=True, repr=False)
class Comparison(Scalable):
    """How some trees bear on a reference. Its records are those of the JSON, as dicts."""

    records: tuple[list[Record], list[Record], list[Record]] = field(hash=False)
    study: Study = field(compare=False)
    drawn_root: tuple[int, float] | None = None
    """If the reference was written with a root: its branch, and how far up that it lies, 0 to 1."""

    @property
    def branches(self) -> list[Record]:
        """A record for each inner branch of the reference."""
        return _copies(self.records[0])

    @property
    def branch_trees(self) -> list[Record]:
        """A record for each branch, and each tree that is not silent on it."""
        return list(branch_trees(self.study))

    @property
    def per_tree(self) -> list[Record]:
        """A record for each tree, in order."""
        return _copies(self.records[1])

    @property
    def per_taxon(self) -> list[Record]:
        """A record for each taxon of the reference, the worst first."""
        return _copies(self.records[2])

    @property
    def tree(self) -> Tree:
        """The reference, with each inner branch's ``id`` as its label."""
        return self.study.labelled({node: str(own) for node, own in self.study.ids.items()})

    @property
    def labelled_tree(self) -> Tree:
        """The reference, with the gene concordance factor in per cent wherever that is defined."""
        return self.study.labelled({at: number_text(own) for at, own in self.study.gcfs().items()})

    def as_written(self) -> Tree:
        """Like `labelled_tree`, but with the root that the reference was written with."""
        tree = self.labelled_tree
        return tree if self.drawn_root is None else tree.with_root(*self.drawn_root)

    def brief(self) -> str:
        return f"{len(self.study.rivals):,} of {counted(len(self.study.ids), 'branch')} disputed"

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "tree": self.tree.newick(),
            "labelled_tree": self.labelled_tree.newick(),
            "branches": self.branches,
            "per_tree": self.per_tree,
            "per_taxon": self.per_taxon,
            "reason": None,
        }


@dataclass(frozen=True, repr=False)
class Unfinished(Scalable):
    """What the command line prints in place of a comparison, at a limit."""

    reason: str

    def to_dict(self) -> dict[str, Any]:
        keys = ("tree", "labelled_tree", "branches", "per_tree", "per_taxon")
        return super().to_dict() | dict.fromkeys(keys) | {"reason": self.reason}


def _copies(records: list[Record]) -> list[Record]:
    return [
        {key: value.copy() if type(value) is list else value for key, value in own.items()}
        for own in records
    ]
