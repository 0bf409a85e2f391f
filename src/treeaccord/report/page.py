"""The report: one HTML file that loads nothing from outside."""

import base64
import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from importlib import resources
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from ..io.reading import Trees
from ..repair.result import Branch, RepairResult
from ..stand.result import ConsensusResult, CountResult, digits
from ..trees.collection import Result, TreeCollection, describe
from ..trees.tree import Tree
from ..trees.votes import ballots, count_votes
from ..version import __version__
from ..wording import counted, listed, printable
from . import grids, pictures, repairs, verdict
from .layout import balanced
from .plot import inputs_of
from .story import Story, story
from .svg import Figure
from .tables import inputs_csv

_LISTED = 200


def to_html(
    result: Result,
    trees: Trees,
    *,
    outgroup: Sequence[str] | None = None,
    command: str | None = None,
) -> str:
    """The report on a result of :func:`check`, :func:`repair`, :func:`count` or :func:`consensus`.

    Parameters
    ----------
    trees
        The inputs that gave the result.
    outgroup
        Taxa to root the drawing on.
    command
        How the result was made, for the record.
    """
    told, inputs = story(result), inputs_of(result, trees)
    legend, viewer = _viewer(told.tree, inputs, outgroup) if told.tree else (None, None)
    script = _asset("viewer.js")
    # The template escapes everything, so only our own assets and drawings are marked as safe.
    environment = Environment(autoescape=True, undefined=StrictUndefined, finalize=_as_text)
    environment.filters.update(counted=counted, svg=_inline)
    return environment.from_string(_asset("page.html")).render(
        story=told,
        result=result,
        style=Markup(_asset("page.css")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        conflict=told.conflict and _conflict(told, inputs),
        legend=legend,
        viewer=viewer,
        repair=_repair(result, inputs)
        if isinstance(result, RepairResult) and result.dropped
        else None,
        uncertain=result.uncertain if isinstance(result, ConsensusResult) else (),
        digits=digits(result.count)
        if isinstance(result, CountResult) and result.count >= 10**15
        else None,
        coverage=grids.coverage_figure(
            inputs, balanced(told.tree)[0].leaves() if told.tree else ()
        ),
        pairs=_pairs(result, told, inputs),
        most=_LISTED,
        command=command,
        version=__version__,
        sources=list(Counter(tree.source for tree in inputs).items()),
        downloads=_downloads(result, told, inputs, outgroup),
    )


def _asset(name: str) -> str:
    return (resources.files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _inline(figure: Figure, title: str) -> Markup:
    return Markup(figure.svg(title))


def _as_text(value: object) -> object:
    return printable(value) if type(value) is str else value


def _conflict(told: Story, inputs: TreeCollection) -> dict[str, Any]:
    assert told.conflict is not None
    return {
        "summary": verdict.conflict_summary(told.conflict),
        "small": pictures.conflict_figures(told.conflict),
        "full": pictures.context_figures(told.conflict, inputs),
        "undrawn": len(told.conflict.trees[pictures.TREES_DRAWN :]),
    }


def _viewer(
    tree: Tree, inputs: TreeCollection, outgroup: Sequence[str] | None
) -> tuple[Figure, dict[str, Any]]:
    """The legend, and what the script needs: votes by unrooted branch, the rest by drawn node."""
    shape, branch = balanced(tree, outgroup)
    shapes = inputs.topologies()
    votes = zip(*count_votes(tree.topology, shapes), strict=True)
    pens = [
        pictures.branch_pen(*own, len(inputs)) if taxon < 0 else None
        for own, taxon in zip(votes, tree.topology.taxon, strict=True)
    ]
    palette = {pen: at for at, pen in enumerate(dict.fromkeys(pens))}
    one_file = len({own.source for own in inputs}) == 1
    titles = [
        describe(at, replace(own, source="") if one_file else own)
        for at, own in enumerate(inputs, 1)
    ]
    return pictures.legend(filter(None, palette)), {
        "names": list(map(printable, inputs.taxa)),
        "parent": list(shape.parent),
        "taxon": list(shape.taxon),
        "branch": list(branch),
        "ends": list(tree.topology.ends()),
        "pens": list(palette),
        "pen": [palette[pen] for pen in pens],
        "inputs": [
            {
                "title": printable(titles[at]),
                "taxa": list(shapes[at].leaves()),
                **ballot._asdict(),
            }
            for at, ballot in enumerate(ballots(tree.topology, shapes))
        ],
    }


def _repair(result: RepairResult, inputs: TreeCollection) -> dict[str, Any]:
    def words(item: int | str | Branch) -> str:
        if isinstance(item, Branch):
            return f"tree {item.tree}: the branch that sets apart {listed(item.side, 5)}"
        return item if isinstance(item, str) else inputs.describe(item - 1)

    losses = [] if result.drop == "trees" else repairs.losers(result)
    return {
        "proved": 100 * (result.lower_bound or 0) / result.cost if result.cost else 100,
        "dropped": [words(item) for item in result.dropped[:_LISTED]],
        "losses": [
            (inputs.describe(loss.tree - 1), repairs.loss_text(loss)) for loss in losses[:_LISTED]
        ],
        "losers": len(losses),
    }


def _pairs(result: Result, told: Story, inputs: TreeCollection) -> dict[str, Any] | None:
    """None if the trees are known to fit together."""
    if told.tree is not None and not getattr(result, "dropped", ()):
        return None
    rivals, figure = grids.clashes(inputs, getattr(result, "strict", False))
    worst = sorted(range(len(rivals)), key=lambda at: -len(rivals[at]))[:5]
    return {
        "compared": len(rivals),
        "all": len(rivals) * (len(rivals) - 1) // 2,
        "clashing": sum(map(len, rivals)) // 2,
        "figure": figure,
        "worst": [(inputs.describe(at), len(rivals[at])) for at in worst if len(rivals[at]) > 1],
    }


def _downloads(
    result: Result, told: Story, inputs: TreeCollection, outgroup: Sequence[str] | None
) -> list[tuple[str, str]]:
    files = {
        "result.json": json.dumps(result.to_dict()),
        "inputs.csv": "\ufeff" + inputs_csv(result, inputs),
    }
    if told.tree is not None:
        files["tree.nwk"] = told.tree.newick(outgroup=outgroup) + "\n"
    return [(name, base64.b64encode(text.encode()).decode()) for name, text in files.items()]
