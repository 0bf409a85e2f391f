"""Checks each claim of a saved result, and says what is wrong with it."""

import math
from collections.abc import Iterator, Sequence

from ..errors import InputError, LimitError
from ..trees.collection import TreeCollection
from ..trees.splits import Restrictor, displays
from ..trees.topology import Topology, restrict, taxa_of
from ..wording import counted, listed
from .concordance import comparison_problems
from .display import explain, failures
from .quartets import Judge
from .repairs import apply_repair
from .saved import Saved, on_table


def problems_of(saved: Saved, trees: TreeCollection) -> Iterator[str]:
    """Raises `LimitError` on a claim that can be neither confirmed nor refuted."""
    if saved.content.get("rooted", False) != trees.table.rooted:
        how = "without" if trees.table.rooted else "with"
        raise InputError(f"this result was made {how} --rooted; verify it so too", saved.source)
    stated = saved.get("trees", int), saved.get("taxa", int)
    if stated != (len(trees), len(trees.taxa)):
        yield (
            f"the result is for {counted(stated[0], 'tree')} on {counted(stated[1], 'taxon')}, "
            f"but the input has {len(trees):,} on {len(trees.taxa):,}"
        )
        return
    if "drop" in saved.content:
        yield from _repair_problems(saved, trees)
        return
    if "per_taxon" in saved.content:
        yield from comparison_problems(saved, trees)
        return
    if "verdict" not in saved.content:
        raise InputError(
            "only the results of check, repair and compare can be verified", saved.source
        )
    verdict = saved.get("verdict", str)
    if verdict == "compatible":
        yield from _supertree_problems(saved, trees, trees.topologies())
    elif verdict == "incompatible":
        yield from _conflict_problems(saved.part("conflict"), trees, saved.get("strict", bool))
    elif verdict == "unknown":
        raise LimitError("its verdict is unknown, so it claims nothing")
    else:
        raise InputError(f"{verdict!r} is not a verdict", saved.source)


def _repair_problems(saved: Saved, trees: TreeCollection) -> Iterator[str]:
    if saved.content.get("conflict") is not None:
        yield from _conflict_problems(saved.part("conflict"), trees, saved.get("strict", bool))
        return
    left, cost, problems = apply_repair(saved, trees)
    yield from problems
    yield from _supertree_problems(saved, trees, left)
    if saved.content.get("consensus") and saved.part("consensus").content.get("tree") is not None:
        supertree, firm = (
            on_table(saved.tree(text, trees.table.rooted), trees)[0]
            for text in (saved.get("supertree", str), saved.part("consensus").get("tree", str))
        )
        if not displays(Restrictor(supertree), firm, False):
            yield "the consensus has a taxon or a branch that this repair's own supertree lacks"
    stated, lower = saved.number("cost"), saved.number("lower_bound")
    if not math.isclose(stated, cost):
        yield f"the cost is {cost:.10g}, not {stated:.10g}"
    if not 0 <= lower <= stated:
        yield f"the lower bound {lower:.10g} is not between 0 and the cost"
    if saved.get("optimal", bool) != (lower == stated):
        yield "a repair is called optimal exactly when its cost meets the lower bound"


def _supertree_problems(
    saved: Saved, trees: TreeCollection, shapes: Sequence[Topology]
) -> Iterator[str]:
    """Hold the result's supertree against `shapes`, which stand for the trees in order."""
    tree = saved.tree(saved.get("supertree", str), trees.table.rooted)
    supertree, strangers = on_table(tree, trees)
    extra = set(supertree.leaves()).difference(taxa_of(shapes))
    if extra:
        names = listed([*trees.table.named(extra), *strangers])
        yield f"the supertree has taxa that are in no input, or were dropped: {names}"
    for failure in failures(supertree, shapes, saved.get("strict", bool)):
        yield from explain(failure, trees)


def _conflict_problems(conflict: Saved, trees: TreeCollection, strict: bool) -> Iterator[str]:
    numbers, names = conflict.each("trees", int), conflict.each("taxa", str)
    texts, minimal = conflict.each("subtrees", str), conflict.get("minimal", bool)
    taxa = {taxon: name for name in names if (taxon := trees.table.find(name)) is not None}
    if len(taxa) < len(names):
        yield "the conflict names a taxon twice, or one that is in no input"
    if len({number for number in numbers if 1 <= number <= len(trees)}) < len(numbers):
        yield "the conflict names a tree twice, or one that is not in the input"
        return
    keep = trees.table.flags(taxa)
    subtrees = [restrict(trees[number - 1].topology, keep) for number in numbers]
    if len(texts) != len(numbers):
        yield "the conflict does not have one subtree for each of its trees"
    for number, text, subtree in zip(numbers, texts, subtrees, strict=False):
        claimed, _ = on_table(conflict.tree(text, trees.table.rooted), trees)
        if claimed.size != subtree.size or not displays(Restrictor(claimed), subtree, True):
            yield f"{trees.describe(number - 1)}: the subtree is not this tree on those taxa"

    try:
        judge = Judge(subtrees, strict)
        if judge.fits():
            yield "the trees of the conflict do fit together on its taxa"
        elif minimal:
            for index, number in enumerate(numbers):
                if not judge.fits(without_tree=index):
                    yield f"the conflict is not minimal: tree {number} can be spared"
            for taxon, name in taxa.items():
                if not judge.fits(without_taxon=taxon):
                    yield f"the conflict is not minimal: {name} can be spared"
    except LimitError as error:
        raise LimitError(f"the conflict is too large to confirm: {error}") from None
