"""A taxonomy as the last level of a repair, held against a search through all trees."""

import re
import tempfile
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.inputs import EXAMPLES, rngs
from tests.oracle import Plain, plain, sides_of
from tests.repair.ties import test_consensus as oracle
from treeaccord import UsageError, parse, read, repair, to_html, to_svg, verify
from treeaccord.limits import TimeLimitError
from treeaccord.repair import phases


def random_taxonomy(rng, taxa):
    """Newick with a label on each node, and the members of each label."""
    groups, members = [(name, {name}) for name in taxa], {}
    while len(groups) > 1 or not members:
        rng.shuffle(groups)
        size, name = rng.randint(1, 3), f"H{len(members)}"
        members[name] = set().union(*(own for _, own in groups[:size]))
        groups[:size] = [(f"({','.join(text for text, _ in groups[:size])}){name}", members[name])]
    return groups[0][0] + ";", members


def with_taxonomy(rng, trees, folder):
    taxa = [trees.taxa[0], *(name for name in trees.taxa[1:] if rng.random() < 0.9), "x", "y", "z"]
    text, members = random_taxonomy(rng, taxa)
    (path := Path(folder) / "taxonomy.nwk").write_text(text)
    return parse(list(trees), rooted=trees.table.rooted, taxonomy=path), members


def broken_in(tree, members):
    """The higher taxa that a tree does not set apart, by the definition."""
    shown = plain(tree, "root" if tree.table.rooted else None)
    taxa = shown.taxa & set().union({"root"}, *members.values())
    return {name for name, own in members.items() if not shown.displays(Plain.of(taxa, [own]))}


def assert_labels(tree, members):
    """Each label is on its own members, and in a rooted tree none is missing."""
    known, stack, found = set().union(*members.values()), [set()], []
    for token in re.findall(r"\(|\)\w*|\w+", str(tree)):
        if token == "(":
            stack.append(set())
        elif token[0] == ")":
            clade = stack.pop()
            stack[-1] |= clade
            if token[1:]:
                assert clade & known == members[token[1:]] & set(tree.taxa)
                found.append(clade & known)
        else:
            stack[-1].add(token)
    holding = (members[name] & set(tree.taxa) for name in members.keys() - broken_in(tree, members))
    assert not tree.table.rooted or all(own in found for own in holding if len(own) > 1)


@settings(max_examples=settings().max_examples // 4)
@given(rngs, st.booleans(), st.booleans())
def test_the_most_clades_among_the_least_repairs(rng, weighted, rooted):
    alone, asked, options, _ = oracle.options_for_branches(rng, weighted, rooted)
    with tempfile.TemporaryDirectory() as folder:
        trees, members = with_taxonomy(rng, alone, folder)
    result = repair(trees, consensus=True, **asked)
    assert verify(trees, result=result).valid and bool(result) == bool(options)
    if not options:
        return

    def on_alone(tree):
        names = [alone.table.find(name) for name in tree.table.names] + [alone.table.root]
        sides = [{names[own] for own in side} for side in sides_of(tree.topology)]
        return Plain.of(sides[0], sides)

    sides = [set(map(alone.table.find, own)) - {None} for own in members.values()]
    last = Plain.of(set().union(*sides, [alone.table.root] if rooted else []), sides)
    order = list if result.ranked else sum

    def rank(option):
        return order(option.losses), len(last.splits - option.supertree.on(last.taxa).splits)

    least = min(map(rank, options))
    ties = [option for option in options if rank(option) == least]
    assert result.optimal and result.cost == float(sum(ties[0].losses))
    assert len(result.per_tree) == len(result.repaired) == len(trees)
    if result.tied and max(len(str(own)) for own in result.tree_weights or [1]) > 6:
        return  # Weights with all the digits that fit leave no room for a further level.
    assert result.taxonomy.optimal
    assert len(last.splits - on_alone(result.supertree).on(last.taxa).splits) == least[1]
    assert set(result.taxonomy.broken) == broken_in(result.supertree, members)
    firm = frozenset.intersection(*(tie.supertree.splits for tie in ties))
    assert result.consensus.proved and on_alone(result.consensus.tree).splits == firm
    assert_labels(result.supertree, members)
    backed = repair(trees, backed=True, **asked)
    assert backed.backed.proved and verify(trees, result=backed).valid
    assert verify(alone, result=backed).valid


KINDS = [{}, {"backed": True}, {"consensus": True, "prune": 1}, {"time_limit": 0}]
KINDS += [
    {"drop": drop, "strict": strict, "consensus": consensus}
    for drop in ("taxa", "trees")
    for strict, consensus in ((False, False), (False, True), (True, True))
]


@settings(max_examples=settings().max_examples // 2)
@given(rngs, st.booleans(), st.sampled_from(KINDS))
def test_completing_changes_nothing_else(rng, rooted, asked):
    alone = oracle.labelled_trees(rng, rooted)
    with tempfile.TemporaryDirectory() as folder:
        trees, members = with_taxonomy(rng, alone, folder)
        small, whole = (repair(trees, complete=own, **asked) for own in (False, True))
        assert verify(trees, result=small).valid and verify(trees, result=whole).valid
    assert "time_limit" in asked or whole.cost == repair(alone, **asked).cost
    assert sorted(whole.taxonomy.added) == ["x", "y", "z"]
    root = "root" if rooted else None
    assert plain(whole.supertree, root).displays(plain(small.supertree, root), strict=True)
    assert set(whole.taxonomy.broken) == broken_in(whole.supertree, members)
    assert_labels(whole.supertree, members)


@pytest.fixture
def mammals():
    return read(EXAMPLES / "studies.nwk", rooted=True, taxonomy=EXAMPLES / "taxonomy.csv")


def test_a_hard_last_level_leaves_the_trees_proved(mammals):
    searches = iter([phases.search])

    def search(space):
        if (real := next(searches, None)) is None:
            raise TimeLimitError("time is up")
        return real(space)

    with patch.object(phases, "search", search):
        result = repair(mammals, backed=True)
    assert (result.cost, result.optimal, result.reason) == (0, True, None)
    assert not result.taxonomy.optimal and not result.backed.proved
    assert result.taxonomy.broken == ("Artiodactyla",)


@pytest.mark.parametrize("drop", ["branches", "trees"])
@pytest.mark.parametrize("pair", ["A,B", "A,C"])
def test_it_settles_a_tie(tmp_path, drop, pair):
    (path := tmp_path / "taxonomy.nwk").write_text(f"(({pair})G,{'C' if 'B' in pair else 'B'});")
    result = repair(parse("((A,B),C);((A,C),B);", rooted=True, taxonomy=path), drop=drop)
    assert result.cost == 1 and result.taxonomy.optimal and not result.taxonomy.broken


def test_pictures_name_the_clades_and_mark_what_was_added(mammals):
    result = repair(mammals, complete=True)
    assert "(Bos_taurus,'Ovis aries')Bovidae" in str(result.supertree)
    figure = to_svg(result, mammals, fold=10)
    assert ">Felidae<" in figure and ">+ Ovis aries<" in figure and "taxonomy alone" in figure
    assert "breaks 1 higher taxon: Artiodactyla" in to_html(result, mammals)


def test_false_claims_do_not_verify(mammals):
    content = repair(mammals, complete=True).to_dict()
    for change in ({"broken": []}, {"added": []}, {"added": ["Bos_taurus"]}):
        assert not verify(mammals, result=content | {"taxonomy": content["taxonomy"] | change})


def test_completing_needs_a_taxonomy():
    with pytest.raises(UsageError, match="needs --taxonomy"):
        repair("((A,B),C);", complete=True)
