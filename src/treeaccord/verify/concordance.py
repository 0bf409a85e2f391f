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


def _quarters(tree: Topology, clades: list[int]) -> dict[int, tuple[int, int, int, int]]:
    """The four subtrees around each branch that has just four."""
    children, found = tree.children(), {}
    for node in tree.inner_branches():
        above = tree.parent[node]
        beyond = [clades[own] for own in children[above] if own != node]
        beyond += [clades[0] ^ clades[above]] * (above > 0)
        if len(children[node]) == len(beyond) == 2:
            found[node] = clades[children[node][0]], clades[children[node][1]], beyond[0], beyond[1]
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
    if saved.content.get("reason") is not None:
        raise LimitError("the comparison was not finished, so it claims nothing")
    labelled = _labels(with_reference(trees, saved.tree(saved.get("labelled_tree", str), True))[1])
    trees, tree, _ = with_reference(trees, saved.tree(saved.get("tree", str), True))
    reference = tree.topology
    clades, counts = (
        _clades(reference),
        {node: Counter[str]() for node in reference.inner_branches()},
    )
    quarters, stated = _quarters(reference, clades), saved.each("per_tree", dict)
    if len(stated) != len(trees):
        yield "there is not one record for each tree"
    for at, (shape, record) in enumerate(zip(trees.topologies(), stated, strict=False)):
        checkpoint()
        taxa = (own := _clades(shape))[0] & clades[0]
        theirs, ours = _splits(own, taxa), _splits(clades, taxa)
        right = {"branches": len(theirs) // 2, "displayed": len(theirs & ours) // 2}
        yield from _differences(trees.describe(at), record, right)
        is_binary = len(theirs) == 2 * (taxa.bit_count() - 3)
        for node, count in counts.items():
            side = clades[node] & taxa
            count["support"] += side in theirs
            if side in ours and side not in theirs:
                count["contradict"] += is_binary or any(
                    side & own and side & ~own and own & ~side and side | own != taxa
                    for own in theirs
                )
            if node in quarters and all(part & taxa for part in quarters[node]):
                a, b, c, _ = quarters[node]
                count["decisive"] += 1
                for key, both in (("concordant", a | b), ("one", a | c), ("two", b | c)):
                    count[key] += both & taxa in theirs

    records = {str(own.get("id")): own for own in saved.each("branches", dict)}
    labels = {node: tree.notes[node].label if node in tree.notes else "" for node in counts}
    if sorted(records) != sorted(labels.values()):
        yield "the branches' ids are not the labels of the tree"
        return
    for node, count in counts.items():
        decisive, concordant, *others = (
            count[key] for key in ("decisive", "concordant", "one", "two")
        )
        factors = decisive, concordant, sorted(others)[::-1], decisive - concordant - sum(others)
        wanted: dict[str, object] = {key: count[key] for key in ("support", "contradict")}
        wanted["silent"] = len(trees) - count["support"] - count["contradict"]
        wanted |= zip(_FACTORS, factors if node in quarters else [None] * 4, strict=True)
        is_defined = node in quarters and decisive
        for key, part in zip(
            _SHARES, (concordant, max(others), min(others), factors[3]), strict=True
        ):
            wanted[key] = round(100 * part / decisive, 2) if is_defined else None
        if labelled.pop(_split(clades, node), "") != wanted["gcf"]:
            yield f"branch {labels[node]}: the labelled tree lacks it, or its concordance factor"
        yield from _differences(f"branch {labels[node]}", records[labels[node]], wanted)


def _differences(
    what: str, stated: Mapping[str, object], right: Mapping[str, object]
) -> Iterator[str]:
    for key, value in right.items():
        if stated.get(key) != value:
            yield f'{what}: "{key}" is {value}, not {stated.get(key)}'
