"""Which inputs overlap enough for their scales to be compared."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from ..limits import checkpoint


def linked_groups(nodes: Sequence[Collection[int]], least: int) -> Iterator[list[int]]:
    """Groups of inputs, in which each has so many `nodes` in common with those before it."""
    order = sorted(range(len(nodes)), key=lambda at: -len(nodes[at]))
    holders: dict[int, list[int]] | None = None
    left = set(order)
    for first in order:
        if first not in left:
            continue
        group, seen, shared = [first], set[int](), Counter[int]()
        left.remove(first)
        if holders is None:
            # Most inputs overlap the largest, and so need no place in the index.
            own, holders = set(nodes[first]), defaultdict(list)
            group += [at for at in order[1:] if len(own.intersection(nodes[at])) >= least]
            left.difference_update(group)
            for at in sorted(left):
                for node in nodes[at]:
                    holders[node].append(at)
        for member in group:
            checkpoint()
            for node in (holders.keys() & nodes[member]) - seen if left else ():
                seen.add(node)
                holders[node] = [at for at in holders[node] if at in left]
                shared.update(holders[node])
                joining = [at for at in holders[node] if shared[at] == least]
                group += joining
                left.difference_update(joining)
        yield group
