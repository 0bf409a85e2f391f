"""Two searches by the cores of a SAT solver: for the fewest taxa, and level by level."""

from itertools import count

from .. import tuning
from ..best import BestSoFar
from ..conflicts import Conflicts
from ..fit_checker import FitChecker
from ..heuristics.greedy import Greedy
from ..work import Search, Work
from .cores import Cores

_CHECKS_PER_MODEL = 40


def by_cores(conflicts: Conflicts, best: BestSoFar, greedy: Greedy) -> Search:
    """Raise the bound core by core.

    Cores from when few conflicts were known can make later ones very hard to find. So it starts
    afresh now and then, each time with all the conflicts and for twice as long.
    """
    for run in count():
        budget = tuning.Budget(tuning.FIRST_RUN_OF_CORES * 2**run)
        for work in _one_start(conflicts, best, greedy):
            yield work
            budget.spend(work)
            if budget.is_spent():
                break


def _one_start(conflicts: Conflicts, best: BestSoFar, greedy: Greedy) -> Search:
    """Each model that does not fit is completed greedily, which gives many conflicts."""
    cores = Cores(conflicts)
    cores.begin(best.levels[0])
    while True:
        yield cores.add_new_clashes()
        while (yield from cores.next_core()):
            best.raise_bound(cores.lower)
        dropped = cores.dropped()
        if cores.add_postponed():
            continue
        yield from greedy.complete(conflicts.blend(best.repair.dropped, dropped), _CHECKS_PER_MODEL)


def by_levels(cores: Cores, conflicts: Conflicts, best: BestSoFar, checker: FitChecker) -> Search:
    """Proves each level in turn. It leaves `cores` with just the solutions that tie on them all."""
    for at, level in enumerate(best.levels):
        cores.begin(level)
        yield Work(items=4 * len(level))
        while cores.lower < best.repair.losses[at]:
            best.raise_level(at, cores.lower)
            yield cores.add_new_clashes()
            if not (yield from cores.next_core()):
                dropped = with_later_levels(cores, conflicts, best)
                if not cores.add_postponed():
                    yield from checker.fits(dropped)
        best.raise_level(at, cores.lower)
    cores.begin({})


def with_later_levels(cores: Cores, conflicts: Conflicts, best: BestSoFar) -> set[int]:
    """What the model drops. The items of later levels stay in turn, unless known not to fit."""
    dropped, lost = cores.dropped(), best.repair.dropped
    kept = [item for item in conflicts.involvement if item in cores.weighed and item not in dropped]
    later = sorted(conflicts.involvement.keys() - cores.weighed, key=lost.__contains__)
    later.sort(key=best.first_level.__getitem__)
    return dropped | conflicts.hitting_set(kept + later)
