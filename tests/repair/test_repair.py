import pickle
import random
import re
import sys
from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

import treeaccord
from benchmarks import damage, generate
from tests.inputs import SHARED, known_answers, mixed_shapes, needs_shared, rngs
from tests.oracle import Plain, all_trees, fits, from_shape, plain, subsets
from treeaccord import UsageError, parse, repair, verify
from treeaccord.limits import TimeLimitError
from treeaccord.repair.heuristics.merge import Merger
from treeaccord.trees.splits import lost_branches
from treeaccord.trees.weak import supports


def conflicting(rng, rooted=False):
    shapes = mixed_shapes(rng, rng.randint(5, 7 - rooted), rng.randint(2, 5), (3, 7), noise=0.7)
    return generate.text(shapes, rng)


def assert_least(trees, result, least):
    """`least` is None if there is no repair."""
    assert (result.cost, result.optimal) == (least, least is not None)
    assert (result.conflict is None) == (least is not None)
    assert verify(trees, result=result).valid


@given(rngs, st.booleans(), st.booleans())
def test_fewest_trees(rng, strict, rooted):
    trees = parse(conflicting(rng, rooted), rooted=rooted)
    shapes = list(map(from_shape, trees.topologies()))
    keep = {number for number in range(1, len(trees) + 1) if rng.random() < 0.2}
    options = (gone for gone in subsets(range(1, len(trees) + 1)) if keep.isdisjoint(gone))
    sizes = (
        len(gone)
        for gone in options
        if len(gone) == len(trees)
        or fits([s for at, s in enumerate(shapes, 1) if at not in gone], strict)
    )
    result = repair(trees, drop="trees", strict=strict, keep=keep)
    assert_least(trees, result, next(sizes, None))
    assert keep.isdisjoint(result.dropped)


@given(rngs, st.booleans(), st.booleans())
def test_fewest_taxa(rng, strict, rooted):
    trees = parse(conflicting(rng, rooted), rooted=rooted)
    shapes = list(map(from_shape, trees.topologies()))
    keep = rng.sample(trees.taxa, rng.choice([0, 0, 1, 3, len(trees.taxa) - 1]))
    free = [taxon for taxon, name in enumerate(trees.taxa) if name not in keep]
    sizes = (
        len(gone)
        for gone in subsets(free)
        if fits([shape.on(shape.taxa - set(gone)) for shape in shapes], strict)
    )
    result = repair(trees, drop="taxa", strict=strict, keep=keep)
    assert_least(trees, result, next(sizes, None))
    assert set(keep).isdisjoint(result.dropped)


@given(rngs, st.booleans(), st.booleans())
def test_lightest_branches(rng, weighted, rooted):
    text = conflicting(rng, rooted) + "((t0,t1),(t2,t3));"
    trees = parse(re.sub(r"\)", lambda _: f"){rng.choice([0, 2.5, 40, 99])}", text), rooted=rooted)
    keep = {number for number in range(1, len(trees) + 1) if rng.random() < 0.15}
    branches = []
    for number, (tree, values) in enumerate(zip(trees, supports(trees), strict=True), 1):
        for node in tree.topology.inner_branches():
            others = set(tree.topology.inner_branches()) - {node}
            weight = float("inf") if number in keep else values[node] if weighted else 1
            branches.append((from_shape(tree.collapsed(others).topology), weight))
    least = min(
        sum(weight for branch, weight in branches if not candidate.displays(branch))
        for candidate in all_trees(frozenset(range(trees.table.size)), True)
    )
    result = repair(trees, weight="support" if weighted else None, keep=keep)
    assert_least(trees, result, least if least < float("inf") else None)


@given(rngs)
def test_votes_follow_their_definition(rng):
    text = conflicting(rng)
    result = repair(parse(text), drop=rng.choice(["branches", "taxa", "trees"]))
    everything = plain(result.supertree).taxa
    for branch in result.to_dict()["branches"]:
        votes = []
        for tree in map(plain, text.split()):
            tree = tree.on(everything)
            split = Plain.of(everything, [frozenset(branch["side"])]).on(tree.taxa)
            votes.append("silent")
            if split.splits and tree.displays(split):
                votes[-1] = "support"
            elif split.splits and not fits([tree, split]):
                votes[-1] = "contradict"
        assert all(branch[key] == votes.count(key) for key in ("support", "contradict", "silent"))


def hopeless():
    rng = random.Random(0)
    return parse(generate.text(mixed_shapes(rng, 60, 40, (15, 30), noise=1), rng))


@pytest.mark.parametrize("drop", ["branches", "taxa", "trees"])
@pytest.mark.parametrize("limit", [0, 1])
def test_there_is_always_an_answer(drop, limit):
    trees = hopeless()
    result = repair(trees, drop=drop, time_limit=limit)
    assert verify(trees, result=result).valid and result.lower_bound <= result.cost
    assert limit or not result.optimal
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("drop", ["branches", "taxa", "trees"])
def test_the_search_does_without_a_merged_tree(monkeypatch, drop):
    rng = random.Random(3)
    trees = parse(generate.text(mixed_shapes(rng, 12, 6, (5, 8), noise=1), rng))
    cost = repair(trees, drop=drop).cost
    monkeypatch.setattr(Merger, "unguided", Mock(side_effect=TimeLimitError))
    assert_least(trees, repair(trees, drop=drop), cost)


def test_a_limit_is_named_only_when_it_ended_the_search(run, file):
    path = file("\n".join(map(str, hopeless())))
    assert "--time-limit" in run("repair", path, "--time-limit", 0.2).err
    assert repair(hopeless(), time_limit=0.2).to_dict()["reason"] == "the time limit was reached"
    assert "--time-limit" not in run("repair", file("((A,B),(C,D));((A,C),(B,D));")).err


@pytest.mark.parametrize("shape", [generate.random_tree, generate.caterpillar])
@pytest.mark.parametrize(
    ("drop", "harm"),
    [("branches", damage.one_leaf), ("branches", damage.interchanges), ("taxa", damage.one_leaf)],
)
def test_large_trees_with_little_damage(shape, drop, harm):
    rng = random.Random(1)
    source, shapes = damage.ten_trees(3000, harm, rng, shape)
    trees = parse(generate.text(shapes, rng))
    result = repair(trees, drop=drop)
    known = sum(map(len, lost_branches(source, shapes))) if drop == "branches" else 1
    assert result.optimal and 0 < result.cost <= known and verify(trees, result=result).valid


def test_the_first_repair_is_already_near_the_least():
    rng = random.Random(1)
    source, shapes = damage.ten_trees(3000, damage.interchanges, rng)
    first = repair(parse(generate.text(shapes, rng)), time_limit=0)
    assert first.cost <= 2 * sum(map(len, lost_branches(source, shapes)))


@pytest.mark.parametrize("drop", ["branches", "trees"])
def test_crossings_that_a_limit_hides_are_found_later(monkeypatch, drop):
    rng = random.Random(3)
    trees = parse(generate.text(mixed_shapes(rng, 12, 9, (5, 8), noise=1), rng))
    cost = repair(trees, drop=drop).cost
    for name, value in (("_LARGEST_BLOCK", 4), ("_MOST_PAIRS", 10), ("_FEWEST_TREES", 3)):
        monkeypatch.setattr(sys.modules["treeaccord.repair.drops.crossing"], name, value)
    assert_least(trees, repair(trees, drop=drop), cost)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"strict": True}, "polytomy"),
        ({"drop": "taxa", "weight": "support"}, "only branches"),
        ({"weight": "support"}, "no support"),
        ({"keep": "A"}, "is a taxon"),
        ({"keep": [3]}, "no such"),
    ],
)
def test_options_that_make_no_sense(options, words):
    with pytest.raises(UsageError, match=words):
        repair("((A,B),(C,D));((A,C),(B,D));", **options)


@pytest.mark.parametrize(
    ("drop", "change", "words"),
    [
        ("branches", {"dropped": []}, "does not display"),
        ("branches", {"dropped": [{"tree": 1, "side": ["A", "D"]}]}, "no further inner branch"),
        ("taxa", {"dropped": ["Z"]}, "in no input"),
        ("trees", {"dropped": [1]}, "does not display"),
        ("trees", {"cost": 0, "lower_bound": 0}, "the cost is 1"),
        ("trees", {"lower_bound": 2}, "lower bound"),
        ("trees", {"lower_bound": 0}, "optimal"),
    ],
)
def test_a_damaged_repair_is_rejected(drop, change, words):
    trees = parse("((A,B),(C,D));((A,C),(B,D));((A,B),(C,D));")
    outcome = verify(trees, result=repair(trees, drop=drop).to_dict() | change)
    assert outcome.valid is False and words in outcome.problems[0]


@needs_shared
def test_known_answers():
    for case in known_answers():
        trees = parse("\n".join(case["trees"]))
        for drop in ("branches", "taxa", "trees"):
            if (least := case.get(f"fewest_{drop}")) is not None:
                assert_least(trees, repair(trees, drop=drop), least)


@needs_shared
@pytest.mark.parametrize(
    ("name", "drop", "least"),
    [
        ("seabirds.tre", "branches", 22),
        ("seabirds.tre", "taxa", 17),
        ("seabirds.tre", "trees", 3),
        ("legumes_mcmahon.tre", "trees", 13),
        ("primates_vos.nwk", "trees", 85),
        ("mammals_song.tre", "branches", 3829),
        ("mammals_song.tre", "taxa", 31),
        ("microbes_wol.nwk", "branches", 4770),
        ("opentree_sources.nwk", "branches", 833),
        ("primates_vos.nwk", "branches", 230),
    ],
)
def test_published_sets(name, drop, least):
    trees = treeaccord.read(SHARED / "real" / name)
    assert_least(trees, repair(trees, drop=drop), least)
