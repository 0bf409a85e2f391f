"""Marks on branches, such as HyPhy's ``{Foreground}`` and PAML's ``#1`` and ``$1``.

They stick to a leaf's name, and samples can be named like that too. So they count as marks only
where other trees have the name without, and no tree has two such names.
"""

import re
from collections import defaultdict
from dataclasses import replace

from ...trees.collection import TreeCollection
from ...trees.support import MARKS
from ...trees.taxa import name_key
from ...wording import excerpt, listed
from .relabel import holders, with_names


def without_marks(trees: TreeCollection) -> TreeCollection:
    """The trees with names that differ only by a mark joined, and warnings of what was done."""
    text = "".join(trees.taxa)
    if "#" not in text and "$" not in text and "{" not in text:
        return trees
    bare, groups = {}, defaultdict(list)
    for taxon, name in enumerate(trees.taxa):
        if (found := re.search(MARKS, name)) and name[: found.start()].strip():
            bare[taxon] = name[: found.start()].strip()
            groups[name_key(bare[taxon])].append(taxon)
    for key, group in groups.items():
        if (plain := trees.table.find(key)) is not None:
            bare[plain] = trees.taxa[plain]
            group.insert(0, plain)
    names, joined, doubtful = list(trees.taxa), [], []
    where = holders(trees, (taxon for group in groups.values() for taxon in group))
    for group in groups.values():
        in_trees = [tree for taxon in group for tree in where[taxon]]
        if len(group) < 2 or len(set(in_trees)) < len(in_trees):
            continue
        spellings = [trees.taxa[taxon] for taxon in group]
        # Nobody numbers samples with braces.
        if spellings[0] == bare[group[0]] or all(name.endswith("}") for name in spellings):
            for taxon in group:
                names[taxon] = bare[group[0]]
            joined += [(name, bare[group[0]]) for name in spellings if name != bare[group[0]]]
        else:
            doubtful.append(listed([*map(excerpt, spellings)], 3))
    warnings = []
    if joined:
        trees = with_names(trees, names, joined)
        which = listed([f"{excerpt(old)} as {excerpt(new)}" for old, new in joined], 3)
        warnings.append(f"marks on branches are no part of a name: read {which}")
    if doubtful:
        which = "; ".join(doubtful[:3])
        warnings.append(
            f"kept apart as samples: {which} (--rename can join them, if those are marks)"
        )
    return replace(trees, warnings=(*trees.warnings, *warnings))
