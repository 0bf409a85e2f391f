"""What was read: trees, taxa, overlap, support and treewidth."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..limits import checkpoint
from ..trees.collection import Result, TreeCollection
from ..trees.topology import occurrences


class FieldRange(NamedTuple):
    """On how many branches one kind of label occurs, and its values."""

    branches: int
    lowest: float
    highest: float


@dataclass(frozen=True, repr=False)
class Overview(Result):
    """What ``treeaccord info`` prints."""

    collection: TreeCollection
    coverage: dict[int, int]
    """How many taxa are in that many trees."""
    support: dict[str, FieldRange]
    treewidth: tuple[int, int]

    @property
    def unplaced(self) -> list[tuple[str, ...]]:
        """For each tree, the species that it cannot place. Loci have those of their one tree."""
        own = self.collection.unplaced or ((),)
        return list(own) if len(own) == self.trees else [own[0]] * self.trees

    def to_dict(self) -> dict[str, Any]:
        """The object that ``--json`` prints."""
        return super().to_dict() | {
            "per_tree": [
                {
                    "source": tree.source,
                    "name": tree.name,
                    "taxa": list(tree.taxa),
                    "splits": tree.topology.split_count(),
                    "unplaced": list(unplaced),
                }
                for tree, unplaced in zip(self.collection, self.unplaced, strict=True)
            ],
            "joined": dict(self.collection.table.aliases),
            "coverage": [
                {"in_trees": trees, "taxa": taxa} for trees, taxa in self.coverage.items()
            ],
            "support": {field: found._asdict() for field, found in self.support.items()},
            "treewidth": {"lower": self.treewidth[0], "upper": self.treewidth[1]},
        }


def overview(trees: TreeCollection, treewidth: tuple[int, int]) -> Overview:
    counts = occurrences(trees.topologies())[: len(trees.taxa)]
    values: dict[str, list[float]] = {}
    for tree in trees:
        checkpoint()
        for note in tree.notes.values():
            for field, value in note.fields().items():
                values.setdefault(field, []).append(value)
    support = {key: FieldRange(len(own), min(own), max(own)) for key, own in sorted(values.items())}
    coverage = dict(sorted(Counter(counts).items()))
    return Overview(*trees.header(), trees, coverage, support, treewidth, edits=trees.edits)
