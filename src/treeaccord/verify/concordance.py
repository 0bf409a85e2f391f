"""Counts again, from the definitions, what a saved comparison says of each branch and tree."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ..errors import LimitError
from ..io.reference import with_reference
from ..limits import checkpoint
from ..trees.collection import TreeCollection
from ..trees.topology import Topology
from ..trees.tree import Tree
from .saved import Saved

_FACTORS = ("decisive", "concordant", "alternatives", "other")
_SHARES = ("gcf", "gdf1", "gdf2", "gdfp")


def _clades(tree: Topology) -> list[int]:
    """The taxa below each node, as bits."""
    below = [1 << taxon if taxon >= 0 else 0 for taxon in tree.taxon] or [0]
    for node in range(tree.size - 1, 0, -1):
        below[tree.parent[node]] |= below[node]
    return below


def _splits(clades: list[int], taxa: int) -> set[int]:
    """Both sides of each inner branch, on these taxa."""
    sides = (own & taxa for own in clades)
    inner = {own for own in sides if 1 < own.bit_count() < taxa.bit_count() - 1}
    return inner | {taxa ^ own for own in inner}


def _quarters(tree: Topology, clades: list[int]) -> dict[int, list[int]]:
    """The four subtrees around each branch that has just four."""
    children, found = tree.children(), {}
    for node in tree.inner_branches():
        above = tree.parent[node]
        beyond = [clades[own] for own in children[above] if own != node]
        if above:
            beyond.append(clades[0] ^ clades[above])
        if len(children[node]) == len(beyond) == 2:
            found[node] = [clades[child] for child in children[node]] + beyond
    return found


def _split(clades: list[int], node: int) -> int:
    return min(clades[node], clades[0] ^ clades[node])


def _labels(tree: Tree) -> dict[int, float | None]:
    clades, notes = _clades(tree.topology), tree.notes
    return {
        _split(clades, node): notes[node].fields().get("1") if node in notes else None
        for node in tree.topology.inner_branches()
    }


def comparison_problems(saved: Saved, trees: TreeCollection) -> Iterator[str]:
    """Where the records of the trees and of the branches differ from a count afresh."""
    if saved.content.get("reason") is not None:
        raise LimitError("the comparison was not finished, so it claims nothing")
    labelled = saved.tree(saved.get("labelled_tree", str), rooted=True)
    stated_gcfs = _labels(with_reference(trees, labelled)[1])
    trees, tree, _ = with_reference(trees, saved.tree(saved.get("tree", str), rooted=True))
    clades = _clades(tree.topology)
    counts = {node: Counter[str]() for node in tree.topology.inner_branches()}
    quarters, stated = _quarters(tree.topology, clades), saved.each("per_tree", dict)
    if len(stated) != len(trees):
        yield "there is not one record for each tree"
    for at, (shape, record) in enumerate(zip(trees.topologies(), stated, strict=False)):
        checkpoint()
        their_clades = _clades(shape)
        taxa = their_clades[0] & clades[0]
        theirs, ours = _splits(their_clades, taxa), _splits(clades, taxa)
        right = {"branches": len(theirs) // 2, "displayed": len(theirs & ours) // 2}
        yield from _differences(trees.describe(at), record, right)
        for node, count in counts.items():
            if (side := clades[node] & taxa) in theirs:
                count["support"] += 1
            elif side in ours and _is_crossed(side, theirs, taxa):
                count["contradict"] += 1
            if node in quarters and all(part & taxa for part in quarters[node]):
                a, b, c, _ = (part & taxa for part in quarters[node])
                pairs = {"ab": a | b, "ac": a | c, "bc": b | c}
                count.update(["decisive", *(key for key in pairs if pairs[key] in theirs)])

    records = {str(own.get("id")): own for own in saved.each("branches", dict)}
    labels = {node: tree.notes[node].label if node in tree.notes else "" for node in counts}
    if sorted(records) != sorted(labels.values()):
        yield "the branches' ids are not the labels of the tree"
        return
    for node, count in counts.items():
        wanted = _record(count, len(trees), has_factors=node in quarters)
        if stated_gcfs.pop(_split(clades, node), "") != wanted["gcf"]:
            yield f"branch {labels[node]}: the labelled tree lacks it, or its concordance factor"
        yield from _differences(f"branch {labels[node]}", records[labels[node]], wanted)


def _is_crossed(side: int, splits: set[int], taxa: int) -> bool:
    """Does a tree with these splits cross one that it lacks? A binary tree always does."""
    return len(splits) == 2 * (taxa.bit_count() - 3) or any(
        side & other and side & ~other and other & ~side and side | other != taxa
        for other in splits
    )


def _record(count: Counter[str], trees: int, has_factors: bool) -> dict[str, object]:
    """What a branch's record must say, given how many trees were counted under each key."""
    record: dict[str, object] = {key: count[key] for key in ("support", "contradict")}
    record["silent"] = trees - count["support"] - count["contradict"]
    record |= dict.fromkeys(_FACTORS + _SHARES)
    decisive, concordant = count["decisive"], count["ab"]
    alternatives = sorted([count["ac"], count["bc"]], reverse=True)
    other = decisive - concordant - sum(alternatives)
    if has_factors:
        record |= zip(_FACTORS, (decisive, concordant, alternatives, other), strict=True)
    if decisive:
        shares = (round(100 * part / decisive, 2) for part in (concordant, *alternatives, other))
        record |= zip(_SHARES, shares, strict=True)
    return record


def _differences(
    what: str, stated: Mapping[str, object], right: Mapping[str, object]
) -> Iterator[str]:
    for key, value in right.items():
        if stated.get(key) != value:
            yield f'{what}: "{key}" is {value}, not {stated.get(key)}'
