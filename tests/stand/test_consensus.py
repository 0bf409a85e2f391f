import json
import random
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations, islice
from unittest.mock import patch

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks import generate
from tests.inputs import EXAMPLES, SHARED, mixed_shapes, needs_shared, rngs
from tests.oracle import from_shape, plain
from tests.stand.test_stand import shapes_of, small_trees
from treeaccord import UsageError, check, consensus, count, parse, read, repair, supertrees
from treeaccord.forced import forced_branches, pruning
from treeaccord.limits import TimeLimitError
from treeaccord.stand import majority
from treeaccord.stand.shares import Shares
from treeaccord.stand.stand import Stand


def listable(rng, most=1500):
    """Trees, and all their supertrees."""
    trees = small_trees(rng, rng.random() < 0.3)
    if rng.random() < 0.5:
        trees = parse(generate.text(mixed_shapes(rng, 10, rng.randint(3, 7), (4, 7), 0), rng))
    assume(0 < count(trees).count <= most and len(trees.taxa) > 3)
    return trees, shapes_of(supertrees(trees))


@given(rngs, st.integers(1, 2), st.booleans())
def test_pruning_gains_what_it_can(rng, most, in_full):
    trees, members = listable(rng, 300)

    def shared(gone):
        return frozenset.intersection(*{own.on(own.taxa - set(gone)).splits for own in members})

    with patch.object(pruning, "_SETS_TRIED_IN_FULL", 130 * in_full):
        result = consensus(trees, prune=most)
    found = from_shape(result.tree.topology).splits
    assert found == shared([*map(trees.table.find, result.pruned)]) and len(result.pruned) <= most
    assert (len(found) > len(shared(()))) == bool(result.pruned)
    sets = (own for size in range(most + 1) for own in combinations(range(len(trees.taxa)), size))
    assert not in_full or len(found) == max(len(shared(own)) for own in sets)


@given(rngs, st.integers(0, 1), st.sampled_from([64, 256]))
def test_the_majority_and_its_shares(rng, prune, sample):
    trees, members = listable(rng)
    with patch.object(majority, "_SAMPLE", sample):
        result = consensus(trees, majority=True, prune=prune)
    found = from_shape(result.tree.topology)
    having = Counter(split for own in members for split in own.on(found.taxa).splits)
    shares = {own: Fraction(n, len(members)) for own, n in having.items() if 2 * n > len(members)}
    assert found.splits == shares.keys()
    assert sorted(own.share for own in result.shares) == sorted(s for s in shares.values() if s < 1)
    labels = sorted(float(note.label) for note in result.tree.notes.values())
    assert labels == pytest.approx(sorted(shares.values()), abs=1e-6)


@given(rngs)
def test_every_split_is_counted_right(rng):
    trees, members = listable(rng)
    stand = Stand(trees.topologies(), check(trees).supertree.topology)
    stand.complete()
    shares = Shares(stand.family)
    for side, having in Counter(split for own in members for split in own.splits).items():
        assert shares.trees_with(stand.cluster(side)) == having


def test_a_wanderer_is_named_and_pruned(run, file):
    trees = file("((((((A,B),C),D),E),F),G,H);(A,H,X);")
    assert "Without X there would be 5 more: try --prune 1." in run("consensus", trees).err
    result = json.loads(run("consensus", trees, "--prune", 3, "--json").out)
    assert result["pruned"] == ["X"] and len(plain(result["tree"]).splits) == 5


def test_a_limit_gives_the_branches_proved_so_far(run, monkeypatch):
    def two_branches(supertrees):
        yield from islice(forced_branches(supertrees), 2)
        raise TimeLimitError("the time limit was reached")

    whole = plain(run("consensus", EXAMPLES / "compatible.nwk").out)
    monkeypatch.setattr(sys.modules["treeaccord.stand.agreed"], "forced_branches", two_branches)
    code, out, err = run("consensus", EXAMPLES / "compatible.nwk", "--json")
    partial = plain(json.loads(out)["partial"])
    assert (code, json.loads(out)["tree"]) == (3, None) and "2 branches" in err
    assert len(partial.splits) == 2 and whole.displays(partial)


def with_coverage(tree, loci, path):
    rows = (",".join([name, *(str(int(name in own)) for own in loci)]) for name in tree.taxa)
    path.write_text("\n".join(rows))
    return parse(str(tree), coverage=path)


@pytest.mark.parametrize("seed", range(25))
def test_each_suggestion_is_the_best_cell(tmp_path, seed):
    rng = random.Random(seed)
    source = generate.collapsed(generate.random_tree(11, rng), seed % 3 / 10, rng)
    (tree,) = parse(generate.newick(source, rng))
    loci = [{f"t{taxon}" for taxon in own} for own in generate.by_chance(11, 4, 0.4, rng) if own]

    def count_with(name, locus):
        more = [own | {name} if at == locus else own for at, own in enumerate(loci)]
        return count(with_coverage(tree, more, tmp_path / "table")).count

    result = count(with_coverage(tree, loci, tmp_path / "table"), suggest=3)
    before = result.count
    for at in range(3):
        least = min(count_with(name, own) for name in tree.taxa for own in range(len(loci)))
        if at == len(result.suggestions):
            assert least == before
            break
        name, locus, before = result.suggestions[at]
        locus = int(locus.split()[-1]) - 1
        assert before == least == count_with(name, locus) and name not in loci[locus]
        loci[locus].add(name)


def test_suggestions_need_a_coverage_table():
    with pytest.raises(UsageError, match="--coverage"):
        count("((A,B),C,D);", suggest=1)


@needs_shared
def test_the_carnivora():
    trees = read(SHARED / "stands/carnivora.nwk")
    before, after = consensus(trees), consensus(trees, prune=1)
    assert after.pruned == ("Conepatus_semistriatus",) and after.pruned[0] in before.hint.taxa
    assert after.tree.topology.split_count() - before.tree.topology.split_count() == 39


@needs_shared
def test_a_consensus_of_too_many_trees_to_count():
    result = consensus(repair(read(SHARED / "truth/smidgen500_s20_r0.trees")).repaired)
    assert len(result.tree.taxa) == 424 and result.partial is None
