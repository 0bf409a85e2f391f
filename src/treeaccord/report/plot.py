"""The main picture of a result, by itself."""

from collections.abc import Sequence
from html import escape

from ..errors import UsageError
from ..io.reading import Trees, as_collection
from ..repair.result import RepairResult
from ..trees import weak
from ..trees.collection import Result, TreeCollection
from ..trees.tree import Tree
from ..wording import printable
from . import svg
from .pictures import PAGE, conflict_figures, tree_figure
from .story import story


def inputs_of(result: Result, trees: Trees) -> TreeCollection:
    """The trees as the result saw them."""
    inputs = as_collection(trees)
    if inputs.header()[:3] != (result.trees, result.taxa, result.rooted):
        raise UsageError("these are not the trees that the result was made from")
    return weak.at_thresholds(inputs, result.thresholds)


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
    told = story(result)
    inputs = None if trees is None else inputs_of(result, trees)
    if inputs is None and isinstance(result, RepairResult):
        inputs = result.inputs
    figure = svg.caption(told.headline)
    if told.conflict is not None:
        figure = svg.flowed(conflict_figures(told.conflict), PAGE)
    elif told.tree is not None:
        figure = tree_figure(told.tree, inputs, outgroup)
    return figure.svg(told.headline)


def for_notebook(thing: Result | Tree) -> dict[str, str] | None:
    """What Jupyter may show, by media type; None for a result that has no picture."""
    try:
        picture = to_svg(thing)
    except UsageError:
        return None
    words = "" if isinstance(thing, Tree) else f"<p>{escape(printable(story(thing).headline))}</p>"
    return {"html": words + picture, "svg": picture}
