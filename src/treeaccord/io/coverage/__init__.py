"""The stage for ``--coverage``: one tree becomes a tree for each locus, on that locus's taxa."""

from dataclasses import replace

from ...errors import UsageError
from ...trees.collection import TreeCollection
from ...trees.taxa import name_key
from ...wording import excerpt, listed
from ..document import Document
from .table import read_table


def induced_by(trees: TreeCollection, table: Document) -> TreeCollection:
    """The one tree of the collection, restricted to the taxa of each locus in turn."""
    if len(trees) != 1:
        raise UsageError(f"a coverage table goes with one tree, not {len(trees):,}")
    loci, rows = read_table(table)
    members: list[list[int]] = [[] for _ in loci]
    seen: set[int] = set()
    strangers, nowhere = list[str](), list[str]()
    excluded = set(map(name_key, trees.edits.exclude))
    for name, (offset, present) in rows:
        taxon = trees.table.find(name)
        if taxon is None:
            strangers += [] if name_key(name) in excluded else [name]
            continue
        if taxon in seen:
            raise table.error(f"{excerpt(name)} has a second row here", offset)
        seen.add(taxon)
        nowhere += [] if any(present) else [name]
        for own, is_there in zip(members, present, strict=True):
            own += [taxon] * is_there
    missing = [name for taxon, name in enumerate(trees.taxa) if taxon not in seen]
    faults = [
        f"{listed(names)}: {what}"
        for names, what in (
            (strangers, "in the table but not in the tree"),
            (missing, "in the tree but not in the table"),
            (nowhere, "in no locus, so free to go anywhere; remove such taxa from both files"),
        )
        if names
    ]
    if faults:
        raise table.error("; ".join(faults))
    if empty := [locus for locus, own in zip(loci, members, strict=True) if not own]:
        table.warn(f"skipped, as they have no taxa: {listed(empty)}")
    induced = (
        replace(trees[0].restricted(trees.table.flags(own)), name=locus)
        for locus, own in zip(loci, members, strict=True)
        if own
    )
    warnings = (*trees.warnings, *table.warnings)
    return replace(trees, trees=tuple(induced), warnings=warnings, whole=trees[0].topology)
