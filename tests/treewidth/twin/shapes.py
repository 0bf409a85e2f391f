"""A shape is a sorted tuple of splits, each as its side without the scope's lowest vertex."""


def project(shape, scope):
    sides = {scope & ~side if side & scope & -scope else scope & side for side in shape}
    return tuple(sorted(sides - {0}))


def path(shape, scope, part, split):
    """The splits that project onto one of a part's, from its stored side; and which are flipped."""
    nears = ((near, side) for side in shape for near in (side, scope & ~side))
    return [(side, near != side) for near, side in sorted(nears) if near & part == split]


def directions(shape, scope, node):
    """What lies beyond each branch at the node below a side, or at the top one."""
    inside = [side for side in shape if side & node == side != node]
    largest = [one for one in inside if not any(one & two == one != two for two in inside)]
    return largest if node == scope else [*largest, scope & ~node]


def directions_from(shape, scope, vertex):
    return directions(shape, scope, next(side for side in (*shape, scope) if side >> vertex & 1))


def placements(shape, scope, new, taxa, binary):
    """On a node or a branch, or hung from one; so that each taxon is a leaf by itself."""
    wider = scope | new
    for node in (*shape, scope):
        grown = [side | new if side & node == node else side for side in shape]
        for more in ([], [new], [node], [new, node])[: 2 if node == scope else 4]:
            found = project(grown + more, wider)
            around = [directions(found, wider, own) for own in (*found, wider)]
            if all(
                (not binary or len(own) <= 3)
                and (not (here := wider - sum(own)) & taxa or len(own) == here.bit_count() == 1)
                for own in around
            ):
                yield found
