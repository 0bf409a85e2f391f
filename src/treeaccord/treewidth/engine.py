"""The treewidth engine: bound the width, decompose, and run the dynamic program."""

from collections.abc import Callable, Sequence

from ..engine import Decision, Fit, NoFit, Suspects, Tally
from ..limits import checkpoint, without_cycle_collection
from ..trees.topology import Topology, renumber
from .budget import MAX_STATES, Budget
from .elimination import bounded_order
from .graph import Graph, glue
from .instance import Instance
from .program import MAX_WIDTH, Program


def decide(
    trees: Sequence[Topology],
    strict: bool,
    tally: Tally,
    *,
    max_states: int | None = None,
    max_width: int | None = None,
    look_ahead: bool = True,
    order_of: Callable[[Graph], Sequence[int]] | None = None,
) -> Decision:
    """Decide trees of four or more taxa each.

    With `order_of`, the program runs on that elimination order whatever the treewidth.
    """
    checkpoint("decomposing the display graph")
    trees, original = renumber(trees)
    graph, vertices = glue(trees, len(original))
    k = len(trees)
    all_conflict = NoFit(Suspects(list(range(k)), sorted(original)))
    order = order_of(graph) if order_of else bounded_order(graph, k, max_width or MAX_WIDTH)
    if order is None:
        tally.proof = (
            f"the display graph of {k} trees has treewidth above {k}, "
            "which that of compatible trees cannot (Bryant and Lagergren 2006)"
        )
        return all_conflict
    with without_cycle_collection():
        taxa = len(original)
        instance = Instance(trees, graph, vertices, taxa, strict=strict, look_ahead=look_ahead)
        supertree = Program(instance, order, Budget(max_states or MAX_STATES), tally).run()
        del instance
    return all_conflict if supertree is None else Fit(supertree.relabel(original))
