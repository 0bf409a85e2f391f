"""The data behind the page's interactive tree and tables, which the scripts in `assets` draw."""

from dataclasses import replace
from typing import Any

from ...discord.rivals import Rival
from ...discord.study import Study
from ...trees.collection import describe
from ...trees.votes import Ballot
from ...wording import printable
from ..figures.pies import BOLD, SLICES, THIN
from ..picture import Picture
from ..text.comparison import rival_words


def viewer_data(picture: Picture, study: Study) -> dict[str, Any]:
    """`branches` are by node of the unrooted tree, as are the paths. The rest is as drawn."""
    shape, branch, _ = picture.ladder
    one_file = len({own.source for own in study.trees}) == 1
    rivals, marked = _rivals(study), picture.marks.branches if picture.marks else None
    return {
        "names": list(map(printable, picture.tree.table.names)),
        "parent": list(shape.parent),
        "taxon": list(shape.taxon),
        "branch": branch,
        "ends": list(picture.tree.topology.ends()),
        "order": list(study.splits.sides.leaves),
        "colours": [colour for _, colour in SLICES],
        "pens": [BOLD, THIN],
        "branches": {
            node: {
                "id": number,
                "node": picture.inner[node],
                "pie": picture.pies[node],
                "number": picture.numbers.get(node, ""),
                "pen": None if marked is None else int(node not in marked),
                "factors": study.factors.get(node),
                "rivals": rivals.get(node, ()),
            }
            for node, number in study.ids.items()
        },
        "inputs": [
            {
                "title": printable(
                    describe(record["tree"], replace(tree, source="") if one_file else tree)
                ),
                **{key: record[key] for key in ("size", "branches", "contradicted", "conflict")},
                **_votes(pairing.ballot),
            }
            for tree, record, pairing in zip(
                study.trees, study.per_tree, study.pairings, strict=True
            )
        ],
        "taxa": [
            [picture.tree.table.find(own["taxon"]), own["trees"], own["conflict"]]
            for own in study.per_taxon
        ],
    }


def _votes(ballot: Ballot) -> dict[str, Any]:
    return {
        "taxa": list(ballot.tree.leaves()),
        "support": ballot.paths(ballot.support),
        "contradict": ballot.paths(ballot.contradict),
    }


def _rivals(study: Study) -> dict[int, list[dict[str, Any]]]:
    """Each with its trees. One that mostly has the trees of those before it adds nothing."""
    wanted: list[tuple[int, Rival]] = [
        (node, own) for node, rivals in study.find_rivals(everything=True).items() for own in rivals
    ]
    holders = study.splits.holders(study.pairings, [(node, own.cuts) for node, own in wanted])
    found: dict[int, list[dict[str, Any]]] = {}
    for (node, rival), trees in zip(wanted, holders, strict=True):
        earlier = found.setdefault(node, [])
        if 2 * len(set(trees).difference(*(own["trees"] for own in earlier))) > len(trees):
            words = printable(rival_words(study, node, rival.cuts))
            earlier.append({"words": words, "trees": list(trees), "runs": _runs(study, rival)})
    return found


def _runs(study: Study, rival: Rival) -> list[tuple[int, int]]:
    """Its taxa, as stretches of "order"."""
    return [(own.start, own.stop) for own in study.runs(rival.cuts)]
