"""Removes a taxon that forms a cherry with the same partner in all its trees. Safe for both.

It goes back beside its partner. Every tree that has it then gets its cherry back, and the others do
not see it. Removing one cherry can make another, so a clade that the trees share shrinks to a leaf.
"""

from collections.abc import Sequence

from ..limits import checkpoint, paced
from ..trees.topology import Topology, from_parents, occurrences, restrict
from .rule import Effort, Reduction


class _Pruned:
    """The inner nodes of all the trees, as cherries come off them."""

    def __init__(self, trees: Sequence[Topology]) -> None:
        self.leaves: dict[int, list[int]] = {}
        self.hosts: dict[int, dict[int, int]] = {}
        """For each taxon and tree, the inner node that it hangs from."""
        # How many inner neighbours a node has, and their XOR, which names the last one.
        self.degree: list[int] = []
        self.mix: list[int] = []
        for index, tree in enumerate(trees):
            base = len(self.degree)
            self.degree += [0] * tree.size
            self.mix += [0] * tree.size
            for node in paced(range(1, tree.size)):
                above, taxon = base + tree.parent[node], tree.taxon[node]
                if taxon >= 0:
                    self.leaves.setdefault(above, []).append(taxon)
                    self.hosts.setdefault(taxon, {})[index] = above
                else:
                    self._link(above, base + node, 1)
                    self._link(base + node, above, 1)

    def _link(self, node: int, other: int, change: int) -> None:
        self.degree[node] += change
        self.mix[node] ^= other

    def partner(self, taxon: int) -> int | None:
        found = None
        for node in self.hosts.get(taxon, {}).values():
            if self.degree[node] != 1 or len(self.leaves[node]) != 2:
                return None
            other = sum(self.leaves[node]) - taxon
            if found not in (None, other):
                return None
            found = other
        return found

    def remove(self, taxon: int, partner: int) -> list[int]:
        """Take a taxon out of its cherries, and give the taxa that are in new ones."""
        touched = []
        for index, node in self.hosts.pop(taxon).items():
            self.hosts[partner][index] = above = self.mix[node]
            self._link(above, node, -1)
            leaves = self.leaves.setdefault(above, [])
            leaves.append(partner)
            if len(leaves) == 2:
                touched += leaves
        return touched


def prune_cherries(trees: Sequence[Topology], strict: bool, effort: Effort) -> Reduction | None:
    """Remove such taxa until there is none left."""
    pruned = _Pruned(trees)
    removed: list[tuple[int, int]] = []
    todo = list(pruned.hosts)
    while todo:
        checkpoint()
        taxon = todo.pop()
        if (partner := pruned.partner(taxon)) is not None:
            removed.append((taxon, partner))
            todo += set(pruned.remove(taxon, partner))
    if not removed:
        return None

    def lift(supertree: Topology) -> Topology:
        parent, taxa = list(supertree.parent), list(supertree.taxon)
        leaf = {taxon: node for node, taxon in enumerate(taxa)}
        for taxon, partner in paced(reversed(removed)):
            fork = leaf[partner]
            leaf[partner], leaf[taxon] = len(parent), len(parent) + 1
            parent += [fork, fork]
            taxa += [partner, taxon]
            taxa[fork] = -1
        return from_parents(parent, taxa)

    keep = bytes([taxon in pruned.hosts for taxon in range(len(occurrences(trees)))])
    smaller = [restrict(tree, keep) for tree in trees]
    return Reduction(smaller, [[index] for index in range(len(trees))], lift)
