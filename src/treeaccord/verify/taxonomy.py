"""Checks what a repair says of its taxonomy."""

from collections.abc import Iterator

from ..trees.collection import TreeCollection
from ..trees.taxa import name_key
from ..wording import listed
from .saved import Saved


def taxonomy_problems(saved: Saved, trees: TreeCollection) -> Iterator[str]:
    """Are the added tips and the broken taxa as stated? The latter needs the taxonomy itself."""
    claim, newick = saved.part("taxonomy"), saved.get("supertree", str)
    tips, added = saved.tree(newick, trees.table.rooted).table, claim.each("added", str)
    if wrong := [own for own in added if tips.find(own) is None or own in trees.table]:
        yield f"these are not in the supertree by the taxonomy alone: {listed(wrong)}"
    if trees.taxonomy is None:
        return
    if added and trees.taxonomy.whole is not None:
        absent = {name_key(own) for own in trees.taxonomy.whole().tips if own not in trees.table}
        if wrong := sorted(absent.symmetric_difference(map(name_key, added))):
            yield f"the added tips are not those that only the taxonomy has: {listed(wrong)}"
    broken = trees.taxonomy.broken(saved.shape(newick, trees)[0], trees.table)
    if wrong := sorted(set(broken).symmetric_difference(claim.each("broken", str))):
        yield f"the list of broken higher taxa is wrong about {listed(wrong)}"
