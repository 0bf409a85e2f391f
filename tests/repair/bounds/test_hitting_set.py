"""The solvers of the hitting-set problem, against a search through all subsets."""

from itertools import combinations
from unittest.mock import Mock

from hypothesis import given

from tests.inputs import rngs
from tests.oracle import subsets
from treeaccord.repair.bounds.cores import Cores
from treeaccord.repair.bounds.hitting_set import HittingSet
from treeaccord.repair.bounds.packing import by_packing
from treeaccord.repair.conflicts import Block, Conflicts
from treeaccord.repair.work import finished
from treeaccord.trees.topology import weights_of

ITEMS = range(11)


def random_clash(rng):
    items = iter(rng.sample(ITEMS, len(ITEMS)))
    return [[next(items) for _ in range(rng.choice([1, 1, 2]))] for _ in range(rng.randint(2, 4))]


def random_conflicts(rng, weights, density):
    """Also gives them all as clashes."""
    conflicts = Conflicts(weights_of(weights), frozenset(rng.sample(ITEMS, rng.randint(0, 1))))
    border, clashes = rng.randint(0, len(ITEMS)), []
    for items in (list(ITEMS[:border]), list(ITEMS[border:])):
        pairs = {frozenset(two) for two in combinations(items, 2) if rng.random() < density}
        clashes += [[[one], [other]] for one, other in pairs]
        rows = [sum(({a, b} in pairs) << at for at, b in enumerate(items)) for a in items]
        if pairs:
            conflicts.add_block(Block(items, rows))
    return conflicts, clashes


def add_clashes(conflicts, clashes, rng):
    for _ in range(rng.randint(0, 12)):
        clashes.append(random_clash(rng))
        conflicts.add_clash(clashes[-1])


def hits(dropped, conflicts, clashes):
    whole = (any(dropped.issuperset(group) for group in clash) for clash in clashes)
    return conflicts.protected.isdisjoint(dropped) and all(whole)


def least(conflicts, clashes):
    options = sorted(map(set, subsets(ITEMS)), key=conflicts.cost)
    return next(conflicts.cost(own) for own in options if hits(own, conflicts, clashes))


@given(rngs)
def test_branch_and_bound_as_clashes_come_in(rng):
    heaviest = rng.choice([1, 3, 10**6])
    weights = [rng.randint(rng.random() < 0.9, heaviest) for _ in ITEMS]
    conflicts, clashes = random_conflicts(rng, weights, rng.choice([0.1, 0.3, 0.6]))
    solver, bounds = HittingSet(conflicts), [0]
    for _ in range(2):
        add_clashes(conflicts, clashes, rng)
        start, expected = set(ITEMS) - conflicts.protected, least(conflicts, clashes)
        for branchings in (0, 1, 10**6):
            dropped = finished(solver.solve(start, branchings, bounds.append))
            assert hits(dropped, conflicts, clashes) and max(bounds) <= expected
        assert conflicts.cost(dropped) == max(bounds) == expected


@given(rngs)
def test_cores_as_clashes_come_in(rng):
    weights = [rng.choice([1, 1, 2, 5]) for _ in ITEMS]
    conflicts, clashes = random_conflicts(rng, weights, rng.choice([0, 0.3]))
    cores = Cores(conflicts)
    cores.begin(dict(enumerate(weights)))
    for _ in range(3):
        add_clashes(conflicts, clashes, rng)
        cores.add_new_clashes()
        while finished(cores.next_core()) or cores.add_postponed():
            pass
        assert hits(cores.dropped(), conflicts, clashes)
        assert conflicts.cost(cores.dropped()) == cores.lower == least(conflicts, clashes)


@given(rngs)
def test_packed_clashes_are_a_bound(rng):
    conflicts, clashes = random_conflicts(rng, [1] * len(ITEMS), 0)
    packing = by_packing(conflicts, best := Mock())
    for _ in range(2):
        add_clashes(conflicts, clashes, rng)
        next(packing)
        assert bool(clashes) <= best.raise_bound.call_args.args[0] <= least(conflicts, clashes)


@given(rngs)
def test_greedy_sets_and_their_blend_hit_everything(rng):
    conflicts, clashes = random_conflicts(rng, [rng.randint(1, 5) for _ in ITEMS], 0.15)
    add_clashes(conflicts, clashes, rng)
    one, other = (conflicts.hitting_set(rng.sample(ITEMS, len(ITEMS))) for _ in range(2))
    assert all(hits(own, conflicts, clashes) for own in (one, other, conflicts.blend(one, other)))
    assert not any(hits(one - {item}, conflicts, clashes) for item in one)
    assert conflicts.cost(conflicts.blend(one, other)) <= min(map(conflicts.cost, (one, other)))
