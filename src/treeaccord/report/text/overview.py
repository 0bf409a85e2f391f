"""The summary that ``info`` prints."""

from collections.abc import Iterator

from ...check.overview import Overview
from ...trees.support import is_support
from ...wording import counted, listed

_TREES_LISTED = 20


def overview_lines(overview: Overview) -> Iterator[str]:
    """Sizes, overlap, support and treewidth; then the first trees, and what was edited."""
    trees, k = overview.collection, overview.trees
    shapes = trees.topologies()
    root_leaves = 1 if overview.rooted else 0
    sizes = sorted(shape.leaf_count() - root_leaves for shape in shapes)
    kind = "rooted tree" if overview.rooted else "tree"
    yield f"{counted(k, kind)} on {counted(overview.taxa, 'taxon')}"
    yield f"Taxa per tree: {sizes[0]:,} to {sizes[-1]:,}, median {sizes[k // 2]:,}"
    yield (
        f"Inner branches: {sum(shape.split_count() for shape in shapes):,}; "
        f"{counted(sum(not shape.is_binary() for shape in shapes), 'tree')} with polytomies"
    )
    yield (
        f"Overlap: {counted(overview.coverage.get(k, 0), 'taxon')} in every tree, "
        f"{overview.coverage.get(1, 0):,} in only one; "
        f"a tree has {sum(sizes) / k / overview.taxa:.0%} of the taxa on average"
    )
    for field, (branches, lowest, highest) in overview.support.items():
        if is_support(field):
            where = counted(branches, "branch")
            yield f"Support, field {field}: {lowest:g} to {highest:g} on {where}"
    if not any(map(is_support, overview.support)):
        yield "Support: none"
    if others := [field for field in overview.support if not is_support(field)]:
        yield f"Other numbers on branches: {listed(others)}"
    lower, upper = overview.treewidth
    bounds = f"{lower:,}" if lower == upper else f"between {lower:,} and {upper:,}"
    verdict = "; above the number of trees, so they are incompatible" if lower > k else ""
    yield f"Treewidth of the display graph: {bounds}{verdict}"
    yield ""
    for index, shape in enumerate(shapes[:_TREES_LISTED]):
        taxa = counted(shape.leaf_count() - root_leaves, "taxon")
        yield f"{trees.describe(index)}: {taxa}, {counted(shape.split_count(), 'inner branch')}"
    if k > _TREES_LISTED:
        yield f"and {k - _TREES_LISTED:,} more; --json has them all"
    if any(overview.unplaced):
        yield from ("", "Species that are left out of a tree, as their tips form no clade there:")
    for index, species in enumerate(overview.unplaced):
        if species:
            yield f"  {trees.describe(index)}: {listed(species, len(species))}"
    if trees.edits.replaced:
        yield from ("", "Higher taxa that gave way to their members:")
        yield from (f"  {name}: {listed(own, len(own))}" for name, own in trees.edits.replaced)
    if trees.table.aliases:
        yield from ("", "Names that are taken as one:")
        yield from (f"  {alias} as {name}" for alias, name in trees.table.aliases)
