"""Checks each claim of a saved result, and says what is wrong with it."""

import math
from collections.abc import Iterator, Sequence

from ..errors import LimitError
from ..trees.collection import TreeCollection
from ..trees.splits import Restrictor, displays
from ..trees.topology import Topology, restrict, taxa_of
from ..wording import counted, listed
from .backed import backed_problems
from .concordance import comparison_problems
from .display import explain, failures
from .quartets import Judge
from .repairs import apply_repair
from .saved import Saved
from .taxonomy import taxonomy_problems


def problems_of(saved: Saved, trees: TreeCollection) -> Iterator[str]:
    """What is wrong with a result. Raises `LimitError` on a claim that cannot be settled."""
    if saved.content.get("rooted", False) != trees.table.rooted:
        how = "without" if trees.table.rooted else "with"
        raise saved.error(f"this result was made {how} --rooted; verify it so too")
    stated = saved.get("trees", int), saved.get("taxa", int)
    if stated != (len(trees), len(trees.taxa)):
        yield (
            f"the result is for {counted(stated[0], 'tree')} on {counted(stated[1], 'taxon')}, "
            f"but the input has {len(trees):,} on {len(trees.taxa):,}"
        )
    elif "drop" in saved.content:
        yield from _repair_problems(saved, trees)
    elif "per_taxon" in saved.content:
        yield from comparison_problems(saved, trees)
    elif "verdict" not in saved.content:
        raise saved.error("only the results of check, repair and compare can be verified")
    elif (verdict := saved.get("verdict", str)) == "compatible":
        yield from _supertree_problems(saved, trees, trees.topologies())
    elif verdict == "incompatible":
        yield from _conflict_problems(saved.part("conflict"), trees, saved.get("strict", bool))
    elif verdict == "unknown":
        raise LimitError("its verdict is unknown, so it claims nothing")
    else:
        raise saved.error(f"{verdict!r} is not a verdict")


def _repair_problems(saved: Saved, trees: TreeCollection) -> Iterator[str]:
    """Does the supertree fit what the repair leaves, and at the cost that it states?"""
    if saved.content.get("conflict") is not None:
        yield from _conflict_problems(saved.part("conflict"), trees, saved.get("strict", bool))
        return
    left, cost, problems = apply_repair(saved, trees)
    yield from problems
    if saved.content.get("taxonomy"):
        yield from taxonomy_problems(saved, trees)
        saved = saved.without(saved.part("taxonomy").each("added", str), trees.table.rooted)
    yield from _supertree_problems(saved, trees, left)
    if saved.content.get("consensus") and saved.part("consensus").content.get("tree") is not None:
        supertree, _ = saved.shape(saved.get("supertree", str), trees)
        firm, _ = saved.shape(saved.part("consensus").get("tree", str), trees)
        if not displays(Restrictor(supertree), firm, strict=False):
            yield "the consensus has a taxon or a branch that this repair's own supertree lacks"
    if saved.content.get("backed") is not None:
        yield from backed_problems(saved, trees, left)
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
    supertree, strangers = saved.shape(saved.get("supertree", str), trees)
    extra = set(supertree.leaves()).difference(taxa_of(shapes))
    if extra:
        names = listed([*trees.table.named(extra), *strangers])
        yield f"the supertree has taxa that are in no input, or were dropped: {names}"
    for failure in failures(supertree, shapes, saved.get("strict", bool)):
        yield from explain(failure, trees)


def _conflict_problems(conflict: Saved, trees: TreeCollection, strict: bool) -> Iterator[str]:
    """Are its subtrees the inputs' own, do they conflict, and can nothing be spared?"""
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
        claimed, _ = conflict.shape(text, trees)
        if claimed.size != subtree.size or not displays(Restrictor(claimed), subtree, strict=True):
            yield f"{trees.describe(number - 1)}: the subtree is not this tree on those taxa"

    try:
        judge = Judge(subtrees, strict)
        if judge.fits():
            yield "the trees of the conflict do fit together on its taxa"
        elif minimal:
            for spare in _spare(judge, numbers, taxa):
                yield f"the conflict is not minimal: {spare} can be spared"
    except LimitError as error:
        raise LimitError(f"the conflict is too large to confirm: {error}") from None


def _spare(judge: Judge, numbers: list[int], names: dict[int, str]) -> Iterator[str]:
    yield from (f"tree {own}" for at, own in enumerate(numbers) if not judge.fits(without_tree=at))
    yield from (name for taxon, name in names.items() if not judge.fits(without_taxon=taxon))
