"""The definitions, literally: trees as sets of splits, and a search through all trees."""

import re
from functools import cache
from itertools import combinations
from typing import NamedTuple


class Plain(NamedTuple):
    """A tree as its taxa and the sides, of its non-trivial splits, that lack the least taxon."""

    taxa: frozenset
    splits: frozenset

    @staticmethod
    def of(taxa, sides):
        taxa = frozenset(taxa)
        least = min(taxa, default=None)
        sides = (taxa - side if least in side else taxa & side for side in sides)
        return Plain(taxa, frozenset(side for side in sides if 1 < len(side) < len(taxa) - 1))

    def on(self, taxa):
        taxa = self.taxa & frozenset(taxa)
        return Plain.of(taxa, (side & taxa for side in self.splits))

    def displays(self, other, strict=False):
        shown = self.on(other.taxa)
        return (
            shown == other if strict else shown.taxa == other.taxa and other.splits <= shown.splits
        )


def plain(tree, root=None):
    """From Newick with simple names. `root` names a further taxon to hang from the root."""
    stack, sides = [set()], []
    for token in re.findall(r"\(|\)[^(),;]*|[^(),;\s]+", str(tree)):
        if token == "(":
            stack.append(set())
        elif token[0] == ")":
            sides.append(frozenset(stack.pop()))
            stack[-1] |= sides[-1]
        else:
            stack[-1].add(token.split(":")[0])
    return Plain.of(stack[0] | ({root} if root else set()), sides)


def sides_of(shape):
    """For each node of a Topology, the taxa below it."""
    below = [{taxon} - {-1} for taxon in shape.taxon]
    for node in range(shape.size - 1, 0, -1):
        below[shape.parent[node]] |= below[node]
    return [frozenset(side) for side in below]


def from_shape(shape):
    return Plain.of(shape.leaves(), sides_of(shape))


@cache
def all_trees(taxa, binary):
    """Every tree on the taxa, by putting each taxon on every branch and, if allowed, node."""
    rest = sorted(taxa)[1:]
    hierarchies = [[frozenset(rest[:1])]]
    for taxon in rest[1:]:
        new = frozenset([taxon])
        grown = []
        for clusters in hierarchies:
            for at in clusters:
                widened = [c | new if at <= c else c for c in clusters]
                grown.append([*widened, at, new])
                if not binary and len(at) > 1:
                    grown.append([*widened, new])
        hierarchies = grown
    return [Plain.of(taxa, clusters) for clusters in hierarchies]


def supertrees(trees, strict=False):
    """Lazily: all that agree if strict, and else all binary ones that display."""
    taxa = frozenset().union(*(tree.taxa for tree in trees))
    for candidate in all_trees(taxa, not strict):
        if all(candidate.displays(tree, strict) for tree in trees):
            yield candidate


def fits(trees, strict=False):
    return next(supertrees(trees, strict), None) is not None


def subsets(items):
    for size in range(len(items) + 1):
        yield from combinations(items, size)
