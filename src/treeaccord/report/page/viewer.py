"""The data behind the page's interactive tree, which `assets/viewer.js` draws."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...trees.collection import TreeCollection, describe
from ...trees.tree import Tree
from ...trees.votes import ballots, count_votes
from ...wording import printable
from ..figures.supertree import branch_pen, legend
from ..figures.svg import Figure
from ..layout import balanced


def viewer_data(
    tree: Tree, inputs: TreeCollection, outgroup: Sequence[str] | None
) -> tuple[Figure, dict[str, Any]]:
    """The legend, and what the script needs: votes by unrooted branch, the rest by drawn node."""
    shape, branch = balanced(tree, outgroup)
    shapes = inputs.topologies()
    votes = zip(*count_votes(tree.topology, shapes), strict=True)
    pens = [
        branch_pen(*own, len(inputs)) if taxon < 0 else None
        for own, taxon in zip(votes, tree.topology.taxon, strict=True)
    ]
    palette = {pen: at for at, pen in enumerate(dict.fromkeys(pens))}
    one_file = len({own.source for own in inputs}) == 1
    titles = [
        describe(at, replace(own, source="") if one_file else own)
        for at, own in enumerate(inputs, 1)
    ]
    return legend(filter(None, palette)), {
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
