"""What was read: trees, taxa, overlap, support and treewidth."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..limits import checkpoint
from ..trees.collection import Result, TreeCollection
from ..trees.topology import occurrences


class FieldRange(NamedTuple):
    branches: int
    lowest: float
    highest: float


@dataclass(frozen=True)
class Overview(Result):
    collection: TreeCollection
    coverage: dict[int, int]
    """How many taxa are in that many trees."""
    support: dict[str, FieldRange]
    treewidth: tuple[int, int]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "per_tree": [
                {
                    "source": tree.source,
                    "name": tree.name,
                    "taxa": list(tree.taxa),
                    "splits": tree.topology.split_count(),
                }
                for tree in self.collection
            ],
            "coverage": [
                {"in_trees": trees, "taxa": taxa} for trees, taxa in self.coverage.items()
            ],
            "support": {field: found._asdict() for field, found in self.support.items()},
            "treewidth": dict(zip(("lower", "upper"), self.treewidth, strict=True)),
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
