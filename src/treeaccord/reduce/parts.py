"""Splits the trees into parts that can be solved apart. Safe for both problems.

Parts are what is left of the display graph when it is cut at every taxon that disconnects it. They
meet in single taxa and without cycles. So their supertrees can be joined at those taxa, which
changes nothing within any part.
"""

from collections.abc import Iterator, Sequence

from ..limits import checkpoint, paced
from ..trees.topology import Topology, from_parents, rooted_at


def split_parts(trees: Sequence[Topology]) -> list[list[int]]:
    """The trees of each part. A part shares at most one taxon with all those before it."""
    # Hopcroft and Tarjan's search for cut vertices, on the graph of trees and (as ~t) taxa.
    around: dict[int, list[int]] = {}
    for index, tree in enumerate(trees):
        around[index] = [~taxon for taxon in tree.leaves()]
        for vertex in paced(around[index]):
            around.setdefault(vertex, []).append(index)
    depth: dict[int, int] = {}
    low: dict[int, int] = {}
    parts: list[list[int]] = []
    for start in range(len(trees)):
        if start in depth:
            continue
        depth[start] = low[start] = 0
        unassigned = [start]
        path: list[tuple[int, Iterator[int], int]] = [(start, iter(around[start]), 0)]
        while path:
            checkpoint()
            vertex, rest, mark = path[-1]
            for other in rest:
                if other not in depth:
                    depth[other] = low[other] = len(path)
                    path.append((other, iter(around[other]), len(unassigned)))
                    if other >= 0:
                        unassigned.append(other)
                    break
                low[vertex] = min(low[vertex], depth[other])
            else:
                path.pop()
                if path:
                    low[path[-1][0]] = min(low[path[-1][0]], low[vertex])
                if vertex >= 0 and low[vertex] >= len(path) - 1:
                    parts.append(sorted(unassigned[mark:]))
                    del unassigned[mark:]
    return parts[::-1]


def join_parts(supertrees: Sequence[Topology]) -> Topology:
    """One tree from the parts' supertrees, in the order of :func:`split_parts`."""
    if len(supertrees) == 1:
        return supertrees[0]
    parent, taxon = [-1], [-1]
    leaf: dict[int, int] = {}
    for tree in supertrees:
        hinge = next((node for node, own in enumerate(tree.taxon) if own in leaf), None)
        anchor = 0
        if hinge is not None:
            # The earlier leaf becomes a fork, and this part brings the taxon along.
            anchor = leaf[tree.taxon[hinge]]
            taxon[anchor] = -1
            tree, _ = rooted_at(tree, hinge, on_branch=True)
        base = len(parent)
        parent += [anchor, *(base + above for above in tree.parent[1:])]
        taxon += tree.taxon
        leaf.update((own, node) for node, own in enumerate(tree.taxon, base) if own >= 0)
    return from_parents(parent, taxon)
