"""What was put on a tree's branches, and how much of it is a guess."""

from collections.abc import Iterator

from ...scaling.result import Ages, Lengths, Scalable
from ...wording import counted


def scaling_lines(result: Scalable) -> Iterator[str]:
    if result.lengths is not None:
        yield from _length_lines(result.lengths)
    if result.ages is not None:
        yield from _age_lines(result.ages)


def _length_lines(found: Lengths) -> Iterator[str]:
    """Where the lengths come from, and what was put where the inputs do not determine them."""
    trees = counted(sum(1 for rate in found.rates if rate is not None), "tree")
    yield f"The branch lengths summarise those of {trees}, on the scale of the average one."
    total = found.tree.topology.size - (2 if found.tree.table.rooted else 1)
    if not found.undetermined:
        yield f"The inputs determine all {total:,} of them."
        return
    guesses = []
    if found.unspanned:
        guesses.append(f"{found.unspanned:,} that no input spans got the median of the others")
    if shared := found.undetermined - found.unspanned:
        guesses.append(f"{shared:,} seen only in sums or at an unknown rate got a value that fits")
    yield f"Undetermined: {found.undetermined:,} of the {total:,}; {', and '.join(guesses)}."


def _age_lines(found: Ages) -> Iterator[str]:
    """Where the ages come from, and which nodes are not just at their medians."""
    root, nodes = found.nodes[0], counted(len(found.nodes), "node")
    age = f"{root.age:.6g}" + ("" if root.trees else ", which is a guess: no tree dates it")
    trees = counted(len(found.trees), "timetree")
    yield f"The ages summarise those of {trees}. The root is at {age}."
    if undated := sum(1 for node in found.nodes if not node.trees):
        yield f"Dated by no tree, and so spaced evenly: {undated:,} of {nodes}."
    if found.moved:
        yield f"Moved, so that every branch has a length above 0: {found.moved:,} of {nodes}."
