"""Results as SVG. :func:`to_svg` picks the main figure of a result."""

from collections.abc import Sequence
from html import escape

from ...discord.result import Comparison
from ...errors import UsageError
from ...io import Trees, as_collection
from ...io.edit import as_recorded
from ...trees.collection import Result, TreeCollection
from ...trees.notebook import Drawable
from ...trees.tree import Tree
from ...wording import printable
from .. import FEWEST_ROWS
from ..picture import Picture, picture_of
from ..summary import summary
from . import svg
from .conflict import conflict_figures
from .tree import tree_figure

_NOTEBOOK_ROWS = 150


def inputs_of(result: Result, trees: Trees) -> TreeCollection:
    """The trees as the result saw them."""
    inputs = as_recorded(as_collection(trees), result.edits, result.thresholds)
    if inputs.header()[:3] != (result.trees, result.taxa, result.rooted):
        raise UsageError("these are not the trees that the result was made from")
    return result.study.trees if isinstance(result, Comparison) else inputs


def to_svg(
    result: Result | Tree,
    trees: Trees = None,
    *,
    outgroup: str | Sequence[str] | None = None,
    fold: int | None = None,
    cladogram: bool = False,
) -> str:
    """Draw a result's conflict or tree, or any one tree, as SVG.

    Parameters
    ----------
    trees
        The inputs. With them, each branch gets a pie of what they say about it. A repair or a
        comparison brings its own.
    outgroup
        Taxa to root the drawing on.
    fold
        Fold clades until the tree has at most so many tips.
    cladogram
        Ignore branch lengths, as short branches can hide behind their pies.
    """
    if fold is not None and not (isinstance(fold, int) and fold >= FEWEST_ROWS):
        raise UsageError(f"a tree can be folded to {FEWEST_ROWS} or more tips, not {fold!r}")
    if isinstance(result, Tree):
        return tree_figure(Picture(result, outgroup), fold, to_scale=not cladogram).svg("A tree")
    shown = summary(result)
    inputs = None if trees is None else inputs_of(result, trees)
    figure = svg.caption(shown.headline)
    if shown.conflict is not None:
        figure = svg.flowed(conflict_figures(shown.conflict), svg.PAGE_WIDTH)
    elif picture := picture_of(result, inputs, outgroup):
        figure = tree_figure(picture, fold, to_scale=not cladogram)
    return figure.svg(shown.headline)


def for_notebook(thing: Drawable) -> dict[str, str]:
    """What Jupyter may show, by media type; nothing for a result that has no picture."""
    assert isinstance(thing, Result | Tree)
    try:
        picture = to_svg(thing, fold=_NOTEBOOK_ROWS)
    except UsageError:
        return {}
    words = ""
    if isinstance(thing, Result):
        words = f"<p>{escape(printable(summary(thing).headline))}</p>"
    return {"html": words + picture, "svg": picture}
