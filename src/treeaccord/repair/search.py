"""One search for the least repair of any kind: an implicit hitting set.

A cheapest set of items that hits all the known conflicts is a lower bound. If what it leaves fits
together, it is the least repair; if not, that gives new conflicts. Dropping an item of each until
the rest fits gives a valid repair on the way, so there is an answer at all times.
"""

from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import count, islice
from random import Random

from ..check.solve import Method, solve
from ..errors import LimitError
from ..limits import quietly
from ..trees.topology import Topology
from .best import Best
from .bounds.cliques import overfull_cliques
from .bounds.process import BoundSolver
from .drops.base import Drops
from .heuristics.greedy import FIRST_ROUNDS, Greedy
from .scheduler import Scheduler

_CHECKS_PER_PROPOSAL = 60
"""How long one solution of the hitting-set problem is worked on, before the next is asked for."""
_PROPOSAL_SHARE = 3
_WARM_UP = 40
"""Steps before the solver is first asked, so that it has conflicts and a repair to start from."""


def search(drops: Drops, start: Topology, best: Best, rng: Random) -> None:
    """Improves `best`, and returns once it is proved to be the least."""
    best.report()
    method = Method(drops.strict, max_rounds=FIRST_ROUNDS)
    with suppress(LimitError), quietly():
        if best.cost and (supertree := solve(drops.trees, method).supertree):
            best.offer(supertree)
    if not best.cost:
        return
    items = drops.items()
    conflicts, count_of_items = items.conflicts, len(items.conflicts.weights)
    cliques = overfull_cliques(conflicts.crossing, [1] * count_of_items)
    best.raise_bound(conflicts.packing_bound(cliques))
    greedy, scheduler = Greedy(items, drops.strict, best, rng), Scheduler()
    scheduler.add(greedy.trials())
    scheduler.add(items.local_search(start, best.offer, rng))
    warm_up = min(_WARM_UP, count_of_items // 4)
    proposal: Iterator[None] | None = None
    with closing(BoundSolver(conflicts)) as solver:
        for step in count():
            best.report()
            with quietly():
                scheduler.step()
            if best.proved:
                return
            if step == warm_up:
                best.raise_bound(conflicts.packing_bound(()))
            if not solver.busy and proposal not in scheduler and step >= warm_up:
                solver.start(set(range(count_of_items)) - items.kept_by(best.supertree))
            while news := solver.news():
                best.raise_bound(news.bound)
                if news.dropped is not None:
                    proposal = islice(greedy.from_proposal(news.dropped), _CHECKS_PER_PROPOSAL)
                    scheduler.add(proposal, _PROPOSAL_SHARE)
