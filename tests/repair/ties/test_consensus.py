"""Ties, weights and ranks, held against a search through all trees."""

import json
import random
import re
import sys
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import treeaccord
from benchmarks import generate
from tests.inputs import EXAMPLES, SHARED, mixed_shapes, needs_shared, rngs
from tests.oracle import Plain, all_trees, from_shape, plain, subsets
from tests.repair.test_repair import conflicting, hopeless
from treeaccord import parse, repair, verify
from treeaccord.limits import TimeLimitError
from treeaccord.repair.ties import search
from treeaccord.repair.work import Work
from treeaccord.trees.weak import supports


class Option(NamedTuple):
    losses: list
    supertree: Plain
    dropped: frozenset = frozenset()


def labelled_trees(rng, rooted):
    text = conflicting(rng, rooted) + "((t0,t1),(t2,t3));"
    return parse(re.sub(r"\)", lambda _: f"){rng.choice([0, 2, 2, 4])}", text), rooted=rooted)


def trust(rng, trees, drop, weight=None):
    """Random options, and the weight that they give each tree."""
    options = {"keep": {n for n in range(1, len(trees) + 1) if rng.random() < 0.1}}
    options["ranked"] = rng.random() < 0.3
    if drop != "taxa" and not options["ranked"] and rng.random() < 0.4:
        weights = rng.choice([[0, 0.5, 1, 1, 1.5], [0, 1], [1 / 3, 2 / 3, rng.random()]])
        options["tree_weights"] = [rng.choice(weights) for _ in trees]
        # Long weights are rounded, and the result says to what.
        used = repair(trees, weight=weight, drop=drop, time_limit=0, **options).tree_weights
        return options, [Fraction(str(own)) for own in used]
    return options, [1] * len(trees)


def assert_ties(trees, result, options, total=sum):
    assert verify(trees, result=result).valid
    if not options:
        assert not result and result.consensus is None
        return
    order = list if result.ranked else total
    least = min(order(option.losses) for option in options)
    ties = [option for option in options if order(option.losses) == least]
    assert result.optimal and result.cost == float(total(ties[0].losses))
    found = result.consensus
    firm = from_shape(found.tree.topology) if found.tree else Plain.of((), ())
    assert found.proved and found.reason is None
    assert firm.splits == frozenset.intersection(*{t.supertree.on(firm.taxa).splits for t in ties})
    sets = {tie.dropped for tie in ties}
    assert result.tied == (len(sets) > 1)
    if result.drop != "branches":
        assert set(found.always) == frozenset.intersection(*sets)
        assert set(found.sometimes) == frozenset.union(*sets) - set(found.always)
        assert found.repairs <= len(sets)
    if result.drop == "trees":
        kept = ([t for n, t in enumerate(trees, 1) if n not in gone] for gone in sets)
        staying = set.intersection(*({name for tree in own for name in tree.taxa} for own in kept))
        assert set(found.tree.taxa if found.tree else ()) == staying


def options_for_branches(rng, weighted, rooted):
    """Trees, options for `repair`, each way to repair them, and each input branch by its key."""
    trees = labelled_trees(rng, rooted)
    weight = "support" if weighted else None
    asked, factors = trust(rng, trees, "branches", weight)
    branches = [
        [
            (from_shape(tree.collapsed(set(values) - {node}).topology), weight if weighted else 1)
            for node, weight in values.items()
        ]
        for tree, values in zip(trees, supports(trees), strict=True)
    ]
    named = {(n, split): split for n, own in enumerate(branches, 1) for split, _ in own}
    free = {
        (n, split)
        for n, own in enumerate(branches, 1)
        for split, cost in own
        if not cost * factors[n - 1] and n not in asked["keep"]
    }
    options = []
    for tree in all_trees(frozenset(range(trees.table.size)), True):
        lost = [[weight for split, weight in own if not tree.displays(split)] for own in branches]
        if not any(lost[number - 1] for number in asked["keep"]):
            losses = [int(sum(a)) * b for a, b in zip(lost, factors, strict=True)]
            gone = frozenset(key for key, split in named.items() if not tree.displays(split))
            options += [Option(losses, tree, gone), Option(losses, tree, gone | free)]
    return trees, asked | {"weight": weight}, options, named


@given(rngs, st.booleans(), st.booleans(), st.integers(0, 1))
def test_firm_branches(rng, weighted, rooted, prune):
    trees, asked, options, _ = options_for_branches(rng, weighted, rooted)
    result = repair(trees, consensus=True, prune=prune, **asked)
    assert_ties(trees, result, options)
    if result:
        assert {*result.consensus.tree.taxa, *result.consensus.pruned} == set(trees.taxa)


@given(rngs, st.booleans(), st.booleans())
def test_trees_that_go_always_or_sometimes(rng, strict, rooted):
    trees = labelled_trees(rng, rooted)
    asked, factors = trust(rng, trees, "trees")
    shapes, options = list(map(from_shape, trees.topologies())), []
    free = {n for n, factor in enumerate(factors, 1) if not factor} - asked["keep"]
    for tree in all_trees(frozenset(range(trees.table.size)), not strict):
        gone = frozenset(n for n, own in enumerate(shapes, 1) if not tree.displays(own, strict))
        if not gone & asked["keep"]:
            losses = [f * (n in gone) for n, f in enumerate(factors, 1)]
            options += [Option(losses, tree, gone), Option(losses, tree, gone | free)]
    assert_ties(trees, repair(trees, drop="trees", strict=strict, consensus=True, **asked), options)


def clashes_that_share_a_taxon(rng):
    """Sets of two or three trees that clash, each on four taxa of its own and some strays."""
    texts = []
    for group in "pqr":
        quartets = ["(({0}1,{0}2),{0}3,{1});", "(({0}1,{0}3),{0}2,{1});", "(({0}2,{0}3),{0}1,{1});"]
        for text in quartets[: rng.randint(2, 3)]:
            strays = rng.sample("WXYZ", rng.randint(0, 2))
            texts.append(text.format(group, ",".join([f"{group}4", *strays])))
    return rng.sample(texts, len(texts))


@given(rngs)
def test_the_consensus_lacks_just_the_taxa_whose_trees_can_all_go_at_once(rng):
    texts = clashes_that_share_a_taxon(rng)
    weights = [rng.choice([0, 1, 1, 1, 2]) for _ in texts]
    options = [
        (-sum(weights[at] for at in kept), {name for at in kept for name in plain(texts[at]).taxa})
        for kept in subsets(range(len(texts)))
        if len({texts[at][2] for at in kept}) == len(kept)
    ]
    least = min(cost for cost, _ in options)
    found = repair(texts, drop="trees", tree_weights=weights, consensus=True).consensus
    staying = set.intersection(*(taxa for cost, taxa in options if cost == least))
    assert found.proved and set(found.tree.taxa if found.tree else ()) == staying


def test_a_taxon_goes_with_two_trees_in_whichever_order():
    texts = "((A,B),C,(D,X)); ((A,C),B,D); ((E,F),G,(H,X)); ((E,G),F,H); ((A,B,C,D),E,F,G,H);"
    for order in permutations(texts.split()):
        found = repair(order, drop="trees", consensus=True).consensus
        assert found.proved and plain(found.tree) == plain("(A,B,C,D,(E,F,G,H));")


@needs_shared
def test_the_seabirds_that_every_least_repair_of_trees_keeps():
    trees = treeaccord.read(SHARED / "real/seabirds.tre")
    found = repair(trees, drop="trees", consensus=True).consensus
    assert found.proved and len(found.tree.taxa) == 57


@pytest.mark.parametrize("ranked", [False, True])
@pytest.mark.parametrize(
    ("text", "tied"),
    [
        ("((A,B)0,C,D); ((A,C)0,B,D);", True),
        ("((A,B)0,C,D); ((A,C)5,B,D);", False),
        ("((A,B)0,C,D); ((A,C)5,B,(D,E)0);", True),
    ],
)
def test_ties_at_no_cost(text, tied, ranked):
    result = repair(text, weight="support", ranked=ranked)
    assert (result.cost, result.tied) == (0, tied)


def idle(space):
    while True:
        yield Work(items=1e9)


@given(rngs, st.booleans(), st.booleans(), st.sampled_from(["_by_models", "_by_each_taxon"]))
def test_taxa_that_go_always_or_sometimes(rng, strict, rooted, switched_off):
    trees = labelled_trees(rng, rooted)
    asked, _ = trust(rng, trees, "taxa")
    shapes, taxa = list(map(from_shape, trees.topologies())), frozenset(range(trees.table.size))
    kept = {trees.table.root}.union(*(shapes[number - 1].taxa for number in asked["keep"]))
    options = []
    for gone in map(frozenset, subsets(sorted(taxa - kept))):
        losses = [len(own.taxa & gone) for own in shapes if asked["ranked"]] + [len(gone)]
        if len(taxa - gone) >= 3 and (not options or losses <= min(o.losses for o in options)):
            left, names = [own.on(taxa - gone) for own in shapes], trees.table.named(gone)
            options += [
                Option(losses, tree, frozenset(names))
                for tree in all_trees(taxa - gone, not strict)
                if all(tree.displays(own, strict) for own in left)
            ]
    with patch.object(search, "_by_each_taxon" if asked["ranked"] else switched_off, idle):
        result = repair(trees, drop="taxa", strict=strict, consensus=True, **asked)
    assert_ties(trees, result, options, total=lambda losses: losses[-1])


@pytest.mark.parametrize("seed", range(12))
def test_on_larger_trees_ranks_are_steep_weights_and_order_changes_nothing(monkeypatch, seed):
    rng = random.Random(seed)
    texts = generate.text(mixed_shapes(rng, 20, 4, (8, 13), noise=0.5), rng).split()

    def firm(texts, **options):
        result = repair(texts, consensus=True, **options)
        assert result.consensus.proved and result.consensus.reason is None
        return plain(result.consensus.tree), [loss.branches for loss in result.per_tree]

    assert firm(texts, ranked=True) == firm(texts, tree_weights=[11**3, 11**2, 11, 1])
    expected = firm(texts)[0]
    monkeypatch.setattr(search, "_FIRST_SCALE", 2)
    assert firm(texts[::-1], seed=1)[0] == expected


def test_a_branch_can_be_firm_though_no_safe_branch_forces_it():
    """Either tree sets A and B apart, and one of them always stays."""
    result = repair("(((A,B),C),D,E);(((A,B),D),C,E);", drop="trees", consensus=True)
    assert result.consensus.sometimes == (1, 2)
    assert plain(result.consensus.tree) == plain("((A,B),C,D,E);")


def test_plain_repair_is_open_about_ties(run):
    tied, unique = (
        run("repair", EXAMPLES / "genes.nwk", *own) for own in ([], ["--weight=support"])
    )
    assert "--consensus" in tied.err and "--consensus" not in unique.err
    assert "no other repair ties" in unique.err
    assert repair(treeaccord.read(EXAMPLES / "genes.nwk")).to_dict()["consensus"] is None


def test_an_unproved_consensus_says_so(run, file):
    path = file("\n".join(map(str, hopeless())))
    code, out, err = run("repair", path, "--consensus", "--time-limit", 0.5, "--json")
    assert code == 0 and not json.loads(out)["consensus"]["proved"] and "Not proved" in err
    assert run("verify", path, "--result", file(out, "result.json")).code == 0


def test_a_least_cost_alone_does_not_prove_the_consensus(run, monkeypatch):
    def out_of_time(space):
        raise TimeLimitError("the time limit was reached")

    monkeypatch.setattr(sys.modules["treeaccord.repair.phases"], "find_ties", out_of_time)
    _, out, err = run("repair", EXAMPLES / "genes.nwk", "--consensus", "--json")
    assert json.loads(out)["optimal"] and not json.loads(out)["consensus"]["proved"]
    assert "Not proved" in err and "--time-limit" in err


def test_the_command_prints_the_firm_tree(run, tmp_path):
    options = ("repair", EXAMPLES / "genes.nwk", "--consensus", "--outgroup", "Canis_lupus")
    out, saved = run(*options).out, json.loads(run(*options, "--json").out)
    assert out == saved["consensus"]["tree"] + "\n" and out.startswith("(Canis_lupus,")
    assert plain(saved["supertree"]).splits > plain(out).splits
    assert ")3/0/0" in run(*options, "--label-branches", "--report", tmp_path / "r.html").out
    assert "The firm branches" in (tmp_path / "r.html").read_text("utf-8")
    trees = treeaccord.read(EXAMPLES / "genes.nwk")
    saved["consensus"]["tree"] = "((Homo_sapiens,Canis_lupus),(Pan_troglodytes,Mus_musculus));"
    assert "consensus" in verify(trees, result=saved).problems[0]


@needs_shared
@pytest.mark.parametrize(
    ("name", "firm"), [("seabirds.tre", 18), ("primates_vos.nwk", 97), ("mammals_song.tre", 34)]
)
def test_published_sets(name, firm):
    found = repair(treeaccord.read(SHARED / "real" / name), consensus=True).consensus
    assert (found.proved, found.reason, found.tree.topology.split_count()) == (True, None, firm)
