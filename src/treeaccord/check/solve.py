"""Chooses how to decide."""

from collections.abc import Sequence

from ..engine import Decision, Suspects, Tally
from ..rooting import search
from ..trees.topology import Topology, star, taxa_of, with_taxa


def solve(trees: Sequence[Topology], strict: bool, tally: Tally | None = None) -> Decision:
    """Decide any tidy trees."""
    tally = tally or Tally()
    active = [index for index, tree in enumerate(trees) if tree.constrains(strict)]
    if not active:
        return Decision(star(taxa_of(trees)))
    supertree, suspects = search.decide([trees[index] for index in active], strict, tally)
    if supertree is None:
        assert suspects
        return Decision(None, Suspects([active[at] for at in suspects.trees], suspects.taxa))
    if len(active) < len(trees):
        supertree = with_taxa(supertree, sorted(set(taxa_of(trees)) - set(supertree.leaves())))
    return Decision(supertree)
