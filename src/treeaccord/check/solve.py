"""Reduces the trees, picks an engine for each part, and lifts the answer back."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from ..engine import Decision, Engine, Fit, NoFit, Suspects, Tally
from ..errors import LimitError
from ..limits import checkpoint
from ..reduce import Reduced
from ..reduce.parts import join_parts
from ..rooting import search
from ..trees.topology import Topology, taxon_count
from .pairs import clashing_pair

EngineName = Literal["auto", "treewidth", "rooting"]

# In nodes. The rooting search is so quick that the rules pay only on small, hard inputs; the
# dynamic program is slow enough that they always do.
_LIGHT_REDUCTION = 120_000
_THOROUGH_REDUCTION = 1_000_000
_THOROUGH_PASSES = 30

# The rooting search's budget, in rounds, after which others have a try.
_ROUNDS_BEFORE_PAIRS = 30
_ROUNDS_BEFORE_TREEWIDTH = 500
_TURN_GROWTH = 4
_WORK_PER_ROUND, _NODES_PER_WORK = 500, 3  # Half a round, in the dynamic program's units of work.


@dataclass(frozen=True)
class Method:
    """Which question to decide, by which engine, and within what budget."""

    strict: bool = False
    engine: EngineName = "auto"
    reduce: bool = False
    max_states: int | None = None
    max_work: int | None = None
    """For the treewidth engine."""
    max_rounds: int | None = None
    """For `auto`: give up with a `LimitError` after this many rounds on one part."""


def solve(trees: Sequence[Topology], method: Method, tally: Tally | None = None) -> Decision:
    """Decide any tidy trees."""
    tally = tally or Tally()
    work = _LIGHT_REDUCTION
    if method.engine == "treewidth":
        work = _THOROUGH_REDUCTION + _THOROUGH_PASSES * sum(tree.size for tree in trees)
    reduced = Reduced(trees, method.strict, work if method.reduce else 0)
    if tally.trees_left is None:
        tally.trees_left, tally.taxa_left = len(reduced.trees), taxon_count(reduced.trees)
    supertrees = []
    for part in reduced.parts():
        shapes = [reduced.trees[index] for index in part]
        answer = _engine(method)(shapes, method.strict, tally)
        if isinstance(answer, NoFit):
            indices, taxa = answer.suspects
            return NoFit(reduced.blame(Suspects([part[at] for at in indices], taxa)))
        supertrees.append(answer.supertree)
    return Fit(reduced.lift(join_parts(supertrees)))


def _engine(method: Method) -> Engine:
    if method.engine == "treewidth":
        from ..treewidth.engine import decide

        return partial(decide, max_states=method.max_states, max_work=method.max_work)
    return search.decide if method.engine == "rooting" else partial(_auto, method=method)


def _auto(trees: Sequence[Topology], strict: bool, tally: Tally, method: Method) -> Decision:
    """The rooting search. Now and then the dynamic program gets half as long as that has taken.

    So it decides wherever the width and the tables that it meets are small enough to be quicker.
    """
    rooting, turn = search.Search(trees, strict, tally), _ROUNDS_BEFORE_TREEWIDTH
    while (decision := rooting.step()) is None:
        if rooting.rounds == method.max_rounds:
            raise LimitError("the rooting search's budget was used up")
        if rooting.rounds == _ROUNDS_BEFORE_PAIRS and (pair := clashing_pair(trees, strict)):
            tally.engine = "pairs"
            return NoFit(pair)
        if rooting.rounds == turn:
            turn *= _TURN_GROWTH
            nodes = sum(tree.size for tree in trees)
            work = rooting.rounds * (_WORK_PER_ROUND + nodes // _NODES_PER_WORK)
            with suppress(LimitError):
                decision = solve(trees, replace(method, engine="treewidth", max_work=work), tally)
                tally.engine = "treewidth"
                return decision
            checkpoint()
    return decision
