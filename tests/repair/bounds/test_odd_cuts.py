from itertools import combinations

from hypothesis import given

from tests.inputs import rngs
from tests.oracle import subsets
from tests.repair.bounds.test_hitting_set import ITEMS, add_clashes, least, random_conflicts
from treeaccord.repair.bounds.highs import Program
from treeaccord.repair.bounds.hitting_set import HittingSet
from treeaccord.repair.bounds.odd_cuts import odd_cuts
from treeaccord.repair.bounds.problem import Cut
from treeaccord.repair.conflicts import Block, Conflicts
from treeaccord.repair.work import finished
from treeaccord.trees.topology import weights_of


def test_a_ring_of_five_keeps_two():
    pairs = [Cut((item, (item + 1) % 5), 1) for item in range(5)]
    assert odd_cuts(pairs, [0.5] * 5) == [Cut((0, 1, 2, 3, 4), 2)]
    assert odd_cuts(pairs, [1, 0, 1, 0, 0]) == []


@given(rngs)
def test_each_is_broken_by_the_fractions_and_by_no_whole_solution(rng):
    cuts = [Cut(pair, 1) for pair in combinations(range(9), 2) if rng.random() < 0.3]
    cuts += [Cut(tuple(rng.sample(range(9), 3)), rng.randint(1, 2)) for _ in range(3)]
    whole = [set(own) for own in subsets(range(9))]
    whole = [own for own in whole if all(len(own & set(cut.items)) <= cut.most for cut in cuts)]
    program, found = Program([rng.randint(3, 5) for _ in range(9)]), cuts
    for _ in range(3):
        program.add(cut[:2] for cut in found)
        kept = program.step().values
        found = odd_cuts(cuts, kept)
        for items, most, _ in found:
            assert sum(kept[item] for item in items) > most + 0.05
            assert all(sum(item in own for item in items) <= most for own in whole)
        cuts = cuts + found


def test_many_rings_in_one_component_need_no_branching():
    """Each ring's first item crosses a light hub."""
    rings, hub = 12, 60
    pairs = [(5 * ring + at, 5 * ring + (at + 1) % 5) for ring in range(rings) for at in range(5)]
    crossing = [0] * (hub + 1)
    for one, other in pairs + [(5 * ring, hub) for ring in range(rings)]:
        crossing[one] |= 1 << other
        crossing[other] |= 1 << one
    conflicts = Conflicts(weights_of([2] * hub + [1]), frozenset())
    conflicts.add_block(Block(list(range(hub + 1)), crossing))
    solver = HittingSet(conflicts)
    finished(solver.solve(range(hub + 1), 1, lambda _: None))
    assert solver.lower == 2 * 3 * rings


@given(rngs)
def test_cuts_that_are_carried_over_still_hold_under_other_weights(rng):
    conflicts, clashes = random_conflicts(rng, [1] * len(ITEMS), 0.3)
    solver = HittingSet(conflicts)
    for _ in range(3):
        add_clashes(conflicts, clashes, rng)
        conflicts.weights = weights_of(rng.randint(2, 4) for _ in ITEMS)
        solver.reweigh(conflicts.weights)
        finished(solver.solve(set(ITEMS) - conflicts.protected, 10**6, lambda _: None))
        assert solver.lower == least(conflicts, clashes)
