"""What :func:`treeaccord.compare` returns."""

from dataclasses import dataclass, field
from typing import Any

from ..trees.collection import Result
from ..trees.support import number_text
from ..trees.tree import Tree
from ..wording import counted
from .study import Record, Study


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    """How some trees bear on a reference. The records are those of the JSON, as dicts.

    Attributes
    ----------
    branches
        A record for each inner branch of the reference.
    per_tree, per_taxon
        A record for each tree, in order; and for each taxon, the worst first.
    """

    branches: list[Record] = field(hash=False)
    per_tree: list[Record] = field(hash=False)
    per_taxon: list[Record] = field(hash=False)
    study: Study = field(compare=False)
    drawn_root: tuple[int, float] | None = None
    """If the reference was written with a root: its branch, and how far up that it lies, 0 to 1."""

    @property
    def tree(self) -> Tree:
        """The reference, with each inner branch's ``id`` as its label."""
        return self.study.labelled({node: str(own) for node, own in self.study.ids.items()})

    @property
    def labelled_tree(self) -> Tree:
        """The reference, with the gene concordance factor in per cent wherever that is defined."""
        factors = ((node, own.gcf) for node, own in self.study.factors.items())
        return self.study.labelled({at: number_text(own) for at, own in factors if own is not None})

    def brief(self) -> str:
        disputed = sum(own["contradict"] > 0 for own in self.branches)
        return f"{disputed:,} of {counted(len(self.branches), 'branch')} disputed"

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "tree": self.tree.newick(),
            "labelled_tree": self.labelled_tree.newick(),
            "branches": self.branches,
            "per_tree": self.per_tree,
            "per_taxon": self.per_taxon,
        }
