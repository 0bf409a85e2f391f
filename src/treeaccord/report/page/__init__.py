"""The report: one HTML file that loads nothing from outside."""

import base64
import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from importlib import resources
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from ...io import Trees
from ...repair.result import Branch, RepairResult
from ...stand.result import ConsensusResult, CountResult, digits
from ...trees.collection import Result, TreeCollection
from ...version import __version__
from ...wording import counted, listed, printable
from ..figures import grids, inputs_of
from ..figures.conflict import TREES_DRAWN, conflict_figures, context_figures
from ..figures.svg import Figure
from ..layout import balanced
from ..summary import Summary, summary
from ..tables import inputs_csv
from ..text import repair, verdict
from .viewer import viewer_data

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
    shown, inputs = summary(result), inputs_of(result, trees)
    legend, viewer = viewer_data(shown.tree, inputs, outgroup) if shown.tree else (None, None)
    script = _asset("viewer.js")
    # The template escapes everything, so only our own assets and drawings are marked as safe.
    environment = Environment(autoescape=True, undefined=StrictUndefined, finalize=_as_text)
    environment.filters.update(counted=counted, svg=_inline)
    return environment.from_string(_asset("page.html")).render(
        summary=shown,
        result=result,
        style=Markup(_asset("page.css")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        conflict=shown.conflict and _conflict(shown, inputs),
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
            inputs, balanced(shown.tree)[0].leaves() if shown.tree else ()
        ),
        pairs=_pairs(result, shown, inputs),
        most=_LISTED,
        command=command,
        version=__version__,
        sources=list(Counter(tree.source for tree in inputs).items()),
        downloads=_downloads(result, shown, inputs, outgroup),
    )


def _asset(name: str) -> str:
    return (resources.files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _inline(figure: Figure, title: str) -> Markup:
    return Markup(figure.svg(title))


def _as_text(value: object) -> object:
    return printable(value) if type(value) is str else value


def _conflict(shown: Summary, inputs: TreeCollection) -> dict[str, Any]:
    assert shown.conflict is not None
    return {
        "summary": verdict.conflict_summary(shown.conflict),
        "small": conflict_figures(shown.conflict),
        "full": context_figures(shown.conflict, inputs),
        "undrawn": len(shown.conflict.trees[TREES_DRAWN:]),
    }


def _repair(result: RepairResult, inputs: TreeCollection) -> dict[str, Any]:
    def words(item: int | str | Branch) -> str:
        if isinstance(item, Branch):
            return f"tree {item.tree}: the branch that sets apart {listed(item.side, 5)}"
        return item if isinstance(item, str) else inputs.describe(item - 1)

    losses = [] if result.drop == "trees" else repair.losers(result)
    return {
        "proved": 100 * (result.lower_bound or 0) / result.cost if result.cost else 100,
        "dropped": [words(item) for item in result.dropped[:_LISTED]],
        "losses": [
            (inputs.describe(loss.tree - 1), repair.loss_text(loss)) for loss in losses[:_LISTED]
        ],
        "losers": len(losses),
    }


def _pairs(result: Result, shown: Summary, inputs: TreeCollection) -> dict[str, Any] | None:
    """None if the trees are known to fit together."""
    if shown.tree is not None and not getattr(result, "dropped", ()):
        return None
    partners, figure = grids.clashes(inputs, getattr(result, "strict", False))
    worst = sorted(range(len(partners)), key=lambda at: -len(partners[at]))[:5]
    return {
        "compared": len(partners),
        "all": len(partners) * (len(partners) - 1) // 2,
        "clashing": sum(map(len, partners)) // 2,
        "figure": figure,
        "worst": [
            (inputs.describe(at), len(partners[at])) for at in worst if len(partners[at]) > 1
        ],
    }


def _downloads(
    result: Result, shown: Summary, inputs: TreeCollection, outgroup: Sequence[str] | None
) -> list[tuple[str, str]]:
    files = {
        "result.json": json.dumps(result.to_dict()),
        "inputs.csv": "\ufeff" + inputs_csv(result, inputs),
    }
    if shown.tree is not None:
        files["tree.nwk"] = shown.tree.newick(outgroup=outgroup) + "\n"
    return [(name, base64.b64encode(text.encode()).decode()) for name, text in files.items()]
