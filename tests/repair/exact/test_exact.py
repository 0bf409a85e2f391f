"""Each method for the fewest taxa alone: against exhaustive search, and against the general one."""

import random
from itertools import islice

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks import damage, generate
from tests.inputs import mixed_shapes, rngs
from tests.oracle import fits, from_shape, plain, subsets
from tests.repair.parts import Parts
from treeaccord.repair.bounds.levels import by_cores
from treeaccord.repair.exact import kept_side, pairs, same_taxa


def general(parts):
    return by_cores(parts.drops.conflicts, parts.best, parts.greedy)


def of_pairs(parts):
    return pairs.by_pairs(parts.drops, parts.best, parts.greedy)


def of_same_taxa(parts):
    return same_taxa.by_common_taxa(parts.drops, parts.best)


def of_kept_side(parts):
    return kept_side.by_kept_side(parts.drops, parts.best, parts.merged)


def two_binary(rng, taxa):
    members = [rng.sample(range(taxa), taxa - rng.randint(0, 1)) for _ in range(2)]
    shapes = [generate.random_tree, generate.caterpillar]
    return [generate.induced(rng.choice(shapes)(taxa, rng), [own])[0] for own in members]


def binary_on_the_same_taxa(rng, taxa):
    source = generate.random_tree(taxa, rng)
    return [damage.leaves_moved(source, rng.randint(1, 1 + taxa // 8), rng) for _ in range(4)]


def anything(rng, taxa):
    return mixed_shapes(rng, taxa, rng.randint(3, taxa), (4, 3 + taxa // 2), noise=0.8)


each_method = pytest.mark.parametrize(
    ("method", "make"),
    [(of_pairs, two_binary), (of_same_taxa, binary_on_the_same_taxa), (of_kept_side, anything)],
)


def problem(rng, make, taxa):
    text = generate.text(make(rng, taxa), rng)
    names = sorted(frozenset().union(*(plain(line).taxa for line in text.split())))
    return text, names, rng.sample(names, rng.choice([0, 0, 1, 3]))


def least_by(method, text, strict, keep):
    parts = Parts(text, "taxa", strict, keep)
    return parts.proved_by(method(parts))


@each_method
@given(rngs, st.booleans())
def test_against_exhaustive_search(method, make, rng, strict):
    text, names, keep = problem(rng, make, 7)
    trees = list(map(plain, text.split()))
    least = next(
        len(gone)
        for gone in subsets([name for name in names if name not in keep])
        if fits([tree.on(tree.taxa - set(gone)) for tree in trees], strict)
    )
    assume(least > 0)
    assert least_by(method, text, strict, keep) == least_by(general, text, strict, keep) == least


@each_method
@pytest.mark.parametrize("seed", range(12))
def test_against_the_general_method(method, make, seed):
    rng = random.Random(seed)
    text, _, keep = problem(rng, make, {of_same_taxa: 70, of_pairs: 22}.get(method, 14))
    strict = seed % 2 == 1
    assert least_by(method, text, strict, keep) == least_by(general, text, strict, keep) > 0


def test_the_kept_side_across_several_words():
    rng = random.Random(0)
    text = generate.text([generate.random_tree(140, rng) for _ in range(5)], rng)
    assert least_by(of_kept_side, text, False, []) == least_by(of_same_taxa, text, False, [])


@given(rngs)
def test_a_pair_finds_the_heaviest_agreement_subtree(rng):
    shapes = [generate.random_tree(8, rng), generate.caterpillar(8, rng)]
    pair, weights = pairs.Pair(*shapes), [rng.choice([0, 1, 2, 7]) for _ in range(8)]
    one, other = map(from_shape, shapes)
    total, kept = pair.heaviest(weights[taxon] for taxon in pair.taxa)
    assert one.on(kept) == other.on(kept) and total == sum(weights[taxon] for taxon in kept)
    agreeing = (own for own in subsets(range(8)) if one.on(own) == other.on(own))
    assert total == max(sum(weights[taxon] for taxon in own) for own in agreeing)


@pytest.mark.parametrize("seed", range(12))
def test_pairs_bound_any_trees(seed):
    rng = random.Random(seed)
    text, _, keep = problem(rng, anything, 14)
    parts = Parts(text, "taxa", keep=keep)
    for _ in islice(of_pairs(parts), 2000):
        pass
    assert parts.best.lower <= least_by(general, text, False, keep) <= parts.best.repair.cost
