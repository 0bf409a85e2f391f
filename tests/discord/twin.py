"""What `compare` reports, by the plainest means: sets of taxa, and walks through a graph."""

from itertools import combinations

from tests.oracle import Plain


def crosses(one, other, taxa):
    return all((one & other, one - other, other - one, taxa - one - other))


def has_against(tree, rival, side):
    """Does the tree have the split `rival` on its taxa, and contradict `side` by that?"""
    (split,) = Plain.of(tree.taxa, [rival]).splits or [None]
    return split in tree.splits and crosses(split, side & tree.taxa, tree.taxa)


def _graph(shape):
    """Leaves are tuples of their taxon."""
    name = [(taxon,) if taxon >= 0 else node for node, taxon in enumerate(shape.taxon)]
    graph = {own: [] for own in name}
    for node in range(1, shape.size):
        graph[name[node]].append(name[shape.parent[node]])
        graph[name[shape.parent[node]]].append(name[node])
    return graph


def _distances(graph, start, barred=None):
    found, todo = {start: 0}, [start]
    for node in todo:
        for other in graph[node]:
            if other not in found and other != barred:
                found[other] = found[node] + 1
                todo.append(other)
    return found


def displacement(tree, reference, taxon, order):
    """Both are tidy and on the same taxa. `order` breaks ties between nearest leaves."""
    theirs, ours, leaf = _graph(tree), _graph(reference), (taxon,)
    (joint,), neighbours = theirs[leaf], []
    for start in set(theirs[joint]) - {leaf}:
        far = _distances(theirs, start, joint)
        leaves = (own for own in far if isinstance(own, tuple))
        neighbours.append(min(leaves, key=lambda own: (far[own], order.index(own[0]))))
    far = _distances(ours, leaf)
    return min(
        (far[one] + far[other] - _distances(ours, one)[other]) // 2 - 1
        for one, other in combinations(neighbours, 2)
    )
