"""Results as SVG. :func:`to_svg` picks the main figure of a result."""

from collections.abc import Sequence
from html import escape

from ...errors import UsageError
from ...io import Trees, as_collection
from ...io.edit import as_recorded
from ...repair.result import RepairResult
from ...trees.collection import Result, TreeCollection
from ...trees.notebook import Drawable
from ...trees.tree import Tree
from ...wording import printable
from ..summary import summary
from . import svg
from .conflict import conflict_figures
from .supertree import tree_figure


def inputs_of(result: Result, trees: Trees) -> TreeCollection:
    """The trees as the result saw them."""
    inputs = as_recorded(as_collection(trees), result.edits, result.thresholds)
    if inputs.header()[:3] != (result.trees, result.taxa, result.rooted):
        raise UsageError("these are not the trees that the result was made from")
    return inputs


def to_svg(
    result: Result | Tree, trees: Trees = None, *, outgroup: Sequence[str] | None = None
) -> str:
    """Draw a result's conflict or tree, or any one tree, as SVG.

    Parameters
    ----------
    trees
        The inputs. With them, branches are coloured by how many support or contradict them.
    outgroup
        Taxa to root the drawing on.
    """
    if isinstance(result, Tree):
        return tree_figure(result, None, outgroup).svg("A tree")
    shown = summary(result)
    inputs = None if trees is None else inputs_of(result, trees)
    if inputs is None and isinstance(result, RepairResult):
        inputs = result.inputs
    figure = svg.caption(shown.headline)
    if shown.conflict is not None:
        figure = svg.flowed(conflict_figures(shown.conflict), svg.PAGE_WIDTH)
    elif shown.tree is not None:
        figure = tree_figure(shown.tree, inputs, outgroup)
    return figure.svg(shown.headline)


def for_notebook(thing: Drawable) -> dict[str, str]:
    """What Jupyter may show, by media type; nothing for a result that has no picture."""
    assert isinstance(thing, Result | Tree)
    try:
        picture = to_svg(thing)
    except UsageError:
        return {}
    words = (
        "" if isinstance(thing, Tree) else f"<p>{escape(printable(summary(thing).headline))}</p>"
    )
    return {"html": words + picture, "svg": picture}
