"""Small helpers for the messages and numbers of both methods."""

from collections.abc import Sequence

from ..trees.collection import TreeCollection
from ..wording import listed

_MOST_DESCRIBED, _MOST_NUMBERS = 3, 20


def named(trees: TreeCollection, indices: Sequence[int]) -> str:
    """A few trees with their names and files, or many by their numbers."""
    if len(indices) <= _MOST_DESCRIBED:
        return listed([trees.describe(at) for at in indices])
    return f"trees {listed([at + 1 for at in indices], _MOST_NUMBERS)}"


def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
