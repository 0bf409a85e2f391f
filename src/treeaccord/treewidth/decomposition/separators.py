"""An elimination order of width at most 4k + 4, or proof that the treewidth exceeds k.

This is Robertson and Seymour's approximation. A *region* of the graph is cut off by a boundary of
at most 3k + 4 vertices. While the boundary is smaller, any vertex of the region may join it. At
that size, if the treewidth is at most k, some k + 1 vertices separate the boundary into sides of
at most 2k + 2, which leaves regions with smaller boundaries. Vertices are eliminated in the reverse
of the order in which they leave their regions. It takes 2^O(k) n^2 time.
"""

from collections import deque
from collections.abc import Iterator, Sequence

from ...limits import checkpoint

Neighbours = Sequence[Sequence[int]]
# A vertex is an arc of capacity one, from its way in (2v) to its way out (2v + 1).
Flow = frozenset[tuple[int, int]]


def separator_order(neighbours: Neighbours, k: int) -> list[int] | None:
    """Take vertices from the regions until none is left. None if the treewidth exceeds k."""
    full = 3 * k + 4
    taken: list[int] = []
    regions = list(_components(neighbours, set(range(len(neighbours)))))
    while regions:
        checkpoint("decomposing the display graph by separators")
        region = regions.pop()
        inward = _boundary(neighbours, region)
        if len(inward) == full:
            separator = _balanced_separator(neighbours, region, sorted(inward), k)
            if separator is None:
                return None
            taken += sorted(separator & region)
            region -= separator
        else:
            _advance(neighbours, region, inward, full, taken)
        regions += _components(neighbours, region)
    return taken[::-1]


def _boundary(neighbours: Neighbours, region: set[int]) -> dict[int, set[int]]:
    """For each vertex next to the region, its neighbours there."""
    inward: dict[int, set[int]] = {}
    for vertex in region:
        for other in neighbours[vertex]:
            if other not in region:
                inward.setdefault(other, set()).add(vertex)
    return inward


def _advance(
    neighbours: Neighbours,
    region: set[int],
    inward: dict[int, set[int]],
    full: int,
    taken: list[int],
) -> None:
    """Move vertices from the region to its boundary, until that is full."""
    while region and len(inward) < full:
        choices = min(inward.values(), key=len) if inward else region
        vertex = next(iter(choices))
        region.remove(vertex)
        taken.append(vertex)
        inward[vertex] = region.intersection(neighbours[vertex])
        for other in list(inward):
            inward[other].discard(vertex)
            if not inward[other]:
                del inward[other]


def _components(neighbours: Neighbours, vertices: set[int]) -> Iterator[set[int]]:
    unseen = set(vertices)
    while unseen:
        component = [unseen.pop()]
        for vertex in component:
            found = unseen.intersection(neighbours[vertex])
            unseen -= found
            component += found
        yield set(component)


def _balanced_separator(
    neighbours: Neighbours, region: set[int], boundary: list[int], k: int
) -> set[int] | None:
    """Deal the boundary out to two sides, giving up on a deal once its cut exceeds k + 1."""
    allowed = region.union(boundary)
    deals: list[tuple[list[int], list[int], Flow]] = [(boundary[:1], [], frozenset())]
    while deals:
        checkpoint()
        left, right, flow = deals.pop()
        flow, cut = _min_cut(neighbours, allowed, left, right, flow)
        if len(cut) > k + 1:
            continue
        if len(left) + len(right) == len(boundary):
            return cut
        vertex = boundary[len(left) + len(right)]
        if len(left) < 2 * k + 2:
            deals.append(([*left, vertex], right, flow))
        if len(right) < 2 * k + 2:
            deals.append((left, [*right, vertex], flow))
    return None


def _min_cut(
    neighbours: Neighbours, allowed: set[int], left: list[int], right: list[int], start: Flow
) -> tuple[Flow, set[int]]:
    """Augment a flow of disjoint paths from left to right. Returns it and a least vertex cut."""
    flow, sinks = set(start), {2 * vertex + 1 for vertex in right}
    while True:
        came_from = {2 * vertex: -1 for vertex in left}
        feeder = {head: tail for tail, head in flow}
        queue, end = deque(came_from), -1
        while queue and end < 0:
            node = queue.popleft()
            if node % 2:
                onward = [2 * other for other in neighbours[node // 2] if other in allowed]
            else:
                onward = [] if (node, node + 1) in flow else [node + 1]
            if node in feeder:
                onward.append(feeder[node])
            for step in onward:
                if step not in came_from:
                    came_from[step] = node
                    queue.append(step)
                    end = step if step in sinks else end
        if end < 0:
            cut = {node // 2 for node in came_from if node % 2 == 0 and node + 1 not in came_from}
            return frozenset(flow), cut
        while (before := came_from[end]) >= 0:
            if (end, before) in flow:
                flow.remove((end, before))
            else:
                flow.add((before, end))
            end = before
