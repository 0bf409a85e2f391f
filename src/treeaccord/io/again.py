"""Brings trees into the state in which a result saw them, by what the result has recorded."""

from ..errors import UsageError
from ..trees import weak
from ..trees.collection import Edits, Thresholds, TreeCollection
from ..trees.taxa import name_key
from .names.exclusion import without_taxa


def as_recorded(trees: TreeCollection, edits: Edits, thresholds: Thresholds) -> TreeCollection:
    """The trees may have been read with some of these options already, but with no others."""
    if not set(map(name_key, trees.edits.exclude)) <= set(map(name_key, edits.exclude)):
        raise UsageError(
            f"the result was made {'with another' if edits.exclude else 'without'} --exclude"
        )
    taxa = [taxon for name in edits.exclude if (taxon := trees.table.find(name)) is not None]
    if taxa and trees.thresholds.min_length is not None:
        raise UsageError(
            "--exclude comes before --min-length: give both, or leave both to the result"
        )
    return weak.at_thresholds(without_taxa(trees, taxa), thresholds)
