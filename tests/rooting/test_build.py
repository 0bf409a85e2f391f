"""The BUILD kernel against the textbook recursion."""

from hypothesis import given

from tests.inputs import mixed_shapes, rngs
from tests.oracle import sides_of
from treeaccord.rooting._build import Build
from treeaccord.trees.topology import rooted_at, rooted_tree


def textbook(trees, taxa, strict):
    """The clusters of the supertree of hierarchies, or None."""
    if len(taxa) == 1:
        return {taxa}
    tops = []
    for clusters in trees:
        inside = {c & taxa for c in clusters} - {frozenset(), max(clusters, key=len) & taxa}
        tops.append([c for c in inside if not any(c < other for other in inside)])
    parts = [frozenset([taxon]) for taxon in taxa]

    def join(members):
        touched = [part for part in parts if part & members]
        parts[:] = [part for part in parts if not part & members] + [frozenset().union(*touched)]

    for top in tops:
        for cluster in top:
            join(cluster)
    for top in tops * len(tops) if strict else ():
        if any(sum(cluster <= part for cluster in top) > 1 for part in parts):
            join(frozenset().union(*top))
    below = [textbook(trees, part, strict) for part in parts] if len(parts) > 1 else [None]
    return None if None in below else {taxa}.union(*below)


@given(rngs)
def test_kernel_matches_the_recursion(rng):
    shapes = mixed_shapes(rng, 40, rng.randint(1, 7), (3, rng.choice([6, 30])), noise=0.05)
    rooted = [rooted_at(shape, 0)[0] for shape in shapes]
    taxa = frozenset().union(*(shape.leaves() for shape in shapes))
    for strict in (False, True):
        build = Build(rooted, 40, strict)
        found = None if build.stuck else set(sides_of(rooted_tree(*build.supertree())))
        assert found == textbook([sides_of(tree) for tree in rooted], taxa, strict)
