"""The bare shape of a tree: two integer arrays, in preorder.

Node 0 is the root, a parent comes before its children, and a subtree is a range of nodes. A node
also names the branch above it. Nothing here recurses, and everything takes linear time.
"""

from __future__ import annotations

from array import array
from collections.abc import Collection, Iterable, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from . import _reshape

if TYPE_CHECKING:
    Ints: TypeAlias = array[int]
    Weights: TypeAlias = array[int]
else:
    Ints = Weights = array


def ints(values: Iterable[int] = ()) -> Ints:
    return array("i", values)


def weights_of(values: Iterable[int] = ()) -> Weights:
    return array("q", values)


class Topology(NamedTuple):
    """A tree's shape. The arrays are shared freely, and so are never changed.

    An unrooted tree is *tidy*: every leaf has a taxon, and every inner node has degree three or
    more, so that branches and splits correspond one to one. (The root of two leaves is the
    exception.) Functions take and return tidy trees unless they speak of rooted ones.
    """

    parent: Ints
    """Each node's parent; -1 for the root."""
    taxon: Ints
    """Each node's taxon; -1 for inner nodes."""

    @property
    def size(self) -> int:
        return len(self.parent)

    def leaves(self) -> Ints:
        """The taxa, from left to right."""
        return _reshape.leaves(self.taxon)

    def leaf_count(self) -> int:
        return _reshape.leaf_count(self.taxon)

    def leaf_of(self, taxon: int) -> int | None:
        node = _reshape.place_of(self.taxon, taxon)
        return node if node >= 0 else None

    def split_count(self) -> int:
        """The number of inner branches. Those to leaves say nothing."""
        return max(0, self.size - self.leaf_count() - 1)

    def is_binary(self) -> bool:
        return self.size >= 2 * self.leaf_count() - 2

    def constrains(self, strict: bool) -> bool:
        """Can this tree rule out any supertree? A star can only if it must stay one."""
        return self.leaf_count() >= 4 if strict else self.split_count() > 0

    def inner_branches(self) -> list[int]:
        return [node for node, taxon in enumerate(self.taxon) if taxon < 0 and node]

    def ends(self) -> Ints:
        """For each node, the first node after its subtree."""
        return _reshape.subtree_ends(self.parent)

    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.parent]
        for node in range(1, self.size):
            children[self.parent[node]].append(node)
        return children

    def repeated_leaf(self) -> int | None:
        """The first leaf whose taxon an earlier leaf has."""
        node = _reshape.first_repeat(self.taxon)
        return node if node >= 0 else None

    def relabel(self, table: Ints) -> Topology:
        return Topology(self.parent, _reshape.mapped(self.taxon, table))


NO_TREE = Topology(ints(), ints())


class Sides:
    """The taxa on either side of each branch of one tree, at the cost of their number."""

    def __init__(self, tree: Topology) -> None:
        self.leaves, self._ends = tree.leaves(), tree.ends()
        self._first = [0, *accumulate(1 if taxon >= 0 else 0 for taxon in tree.taxon)]

    def span(self, node: int) -> range:
        """The places, among the leaves, of those below a node."""
        return range(self._first[node], self._first[self._ends[node]])

    def below(self, node: int) -> Ints:
        span = self.span(node)
        return self.leaves[span.start : span.stop]

    def above(self, node: int) -> Ints:
        span = self.span(node)
        return self.leaves[: span.start] + self.leaves[span.stop :]

    def is_named_below(self, node: int, root_place: int | None) -> bool:
        """Is the side below the smaller or, given the root's place among the leaves, the clade?"""
        span = self.span(node)
        return 2 * len(span) <= len(self.leaves) if root_place is None else root_place not in span


def star(taxa: Iterable[int]) -> Topology:
    leaves = ints(taxa)
    return tidy(Topology(ints([-1]) + ints([0]) * len(leaves), ints([-1]) + leaves))[0]


def two_sided(one: Collection[int], other: Collection[int]) -> Topology:
    """The tree with just one inner branch. Each side has two or more taxa."""
    parent = ints([-1, *[0] * len(one), 0, *[len(one) + 1] * len(other)])
    return Topology(parent, ints([-1, *one, -1, *other]))


def tidy(tree: Topology, contracted: Iterable[int] | None = None) -> tuple[Topology, Ints]:
    """Unroot any preorder tree: drop bare twigs, contract the given branches, fuse paths.

    Also returns, for each old branch, the new one that it became part of, or -1.
    """
    if contracted is None:
        parent, taxon, image = _reshape.tidy(*tree)
    else:
        parent, taxon, image = _reshape.tidy(*tree, marks(contracted, tree.size))
    return Topology(parent, taxon), image


def marks(items: Iterable[int], size: int) -> bytearray:
    """A set of small integers as a table of flags."""
    table = bytearray(size)
    for item in items:
        table[item] = 1
    return table


def set_bits(bits: int) -> list[int]:
    """The members of a set that is held as an int, in increasing order."""
    return [at for at, digit in enumerate(reversed(f"{bits:b}")) if digit == "1"]


def inverse(original: Ints, size: int) -> Ints:
    """The new number of each taxon below `size`, given the old ones in order; -1 if it has none."""
    numbers = ints([-1]) * size
    for number, taxon in enumerate(original):
        numbers[taxon] = number
    return numbers


def blanked(tree: Topology, keep: bytes | bytearray) -> Topology:
    """The tree with only the flagged taxa on its leaves, ready for :func:`tidy`."""
    return Topology(tree.parent, _reshape.masked(tree.taxon, keep, len(keep)))


def restrict(tree: Topology, keep: bytes | bytearray) -> Topology:
    """The tree on those of its taxa that are flagged in `keep`."""
    return tidy(blanked(tree, keep))[0]


def preorder(parent: Ints, taxon: Ints) -> tuple[Topology, Ints]:
    """The rooted tree for a parent array in any order, and the old number of each node."""
    new_parent, new_taxon, origin = _reshape.preorder(parent, taxon)
    return Topology(new_parent, new_taxon), origin


def rooted_tree(parent: Iterable[int], taxon: Iterable[int]) -> Topology:
    return preorder(ints(parent), ints(taxon))[0]


def from_parents(parent: Iterable[int], taxon: Iterable[int]) -> Topology:
    """The tidy tree for a parent array in any order."""
    return tidy(rooted_tree(parent, taxon))[0]


def rooted_at(tree: Topology, node: int, *, on_branch: bool = False) -> tuple[Topology, Ints]:
    """Root a tree at an inner node, or in the middle of a node's branch.

    A node's largest child comes last. Also returns the old number of each node; a root in the
    middle of a branch has ``tree.size``.
    """
    parent, taxon = tree.parent[:], tree.taxon
    if on_branch:
        parent.append(parent[node])
        parent[node] = tree.size
        node = tree.size
        taxon = taxon + ints([-1])
    _reshape.turn_toward(parent, node)
    return preorder(parent, taxon)


def without_outgroup(rooted: Topology) -> Topology:
    """The second subtree of a root whose first is one leaf. Its nodes' numbers fall by two."""
    return Topology(ints(max(above - 2, -1) for above in rooted.parent[2:]), rooted.taxon[2:])


def with_taxa(tree: Topology, taxa: Iterable[int]) -> Topology:
    """Hang further taxa from the root, which changes nothing among the others."""
    extra = ints(taxa)
    if not extra:
        return tree
    if tree.size < 2:
        return star(tree.leaves() + extra)
    return Topology(tree.parent + ints([0]) * len(extra), tree.taxon + extra)


def renumber(trees: Sequence[Topology]) -> tuple[list[Topology], Ints]:
    """Number the trees' taxa from 0 without gaps. Also returns each one's old number."""
    taxa, original = _reshape.renumber([tree.taxon for tree in trees])
    return [Topology(tree.parent, new) for tree, new in zip(trees, taxa, strict=True)], original


def occurrences(trees: Iterable[Topology]) -> Ints:
    """In how many trees each taxon is, up to the highest that is in any."""
    return _reshape.occurrences([tree.taxon for tree in trees])


def taxon_count(trees: Iterable[Topology]) -> int:
    return len(_reshape.renumber([tree.taxon for tree in trees])[1])


def taxa_of(trees: Iterable[Topology]) -> list[int]:
    """The taxa of all the trees, in increasing order."""
    return sorted(_reshape.renumber([tree.taxon for tree in trees])[1])
