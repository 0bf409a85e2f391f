"""The fewest items that hit all the known clashes, by a SAT solver. All items weigh the same.

A linear program is weak for taxa, since a quarter of each taxon hits every quartet. This is the OLL
method of Morgado, Dodaro and Marques-Silva (2014) instead. The solver is asked to keep everything.
When it cannot, it names a *core*: wishes of which one must be given up. That raises the bound by
one, and the core's wishes are replaced by the single wish that no second one is given up.
"""

from typing import NamedTuple

from ...limits import paced
from ...sat import Solver
from ..best import Best
from ..conflicts import Conflicts, Group
from ..heuristics.greedy import Greedy
from ..scheduler import Search, Steps

_CONFLICTS_PER_STEP = 1000
_CONFLICTS_TO_SPARE_A_WISH = 200
_SMALL_CORE = 4
_CHECKS_PER_MODEL = 40


class _Counter:
    """A totaliser (Bailleux and Boufkhad 2003), whose clauses are added only as they are needed."""

    def __init__(self, solver: Solver, literals: list[int]) -> None:
        self.size, self._solver = len(literals), solver
        middle = len(literals) // 2
        self._outputs = [] if middle else literals
        self._halves = [
            _Counter(solver, own) for own in (literals[:middle], literals[middle:]) if middle
        ]

    def at_least(self, count: int) -> int:
        """A literal that is true if so many of the literals are."""
        while len(self._outputs) < count:
            total, output = len(self._outputs) + 1, self._solver.new_variable()
            one, other = self._halves
            for share in range(max(0, total - other.size), min(total, one.size) + 1):
                reasons = [
                    -half.at_least(own)
                    for half, own in ((one, share), (other, total - share))
                    if own
                ]
                self._solver.add([*reasons, output])
            self._outputs.append(output)
        return self._outputs[count - 1]


class _AtMost(NamedTuple):
    counter: _Counter
    most: int


class _Cores:
    def __init__(self, conflicts: Conflicts) -> None:
        self._conflicts, self._solver, self._clashes_seen = conflicts, Solver(), 0
        self._kept: dict[Group, int] = {}
        """A variable that is true if any item of the group is kept."""
        self._wishes: dict[int, _AtMost | None] = {}
        self._postponed: list[_AtMost] = []
        self.lower = 0

    def _variable(self, group: Group) -> int:
        if group not in self._kept:
            self._kept[group] = variable = self._solver.new_variable()
            if len(group) > 1:
                self._solver.add_all([-self._variable((item,)), variable] for item in group)
            elif group[0] in self._conflicts.protected:
                self._solver.add([variable])
            else:
                self._wishes[variable] = None
                self._solver.prefer([variable])
        return self._kept[group]

    def add_new_clashes(self) -> float:
        """Returns the work."""
        clashes = list(self._conflicts.clashes)[self._clashes_seen :]
        self._clashes_seen += len(clashes)
        for clash in paced(clashes):
            self._solver.add([-self._variable(group) for group in clash])
        return 20 * len(clashes)

    def _work_per_call(self) -> float:
        return 100 + len(self._kept) / 4

    def next_core(self) -> Steps[bool]:
        """Find a core and count it. False if all the wishes can be met."""
        wishes = list(self._wishes)
        while (answer := self._solver.attempt(wishes, _CONFLICTS_PER_STEP)) is None:
            yield 30 * _CONFLICTS_PER_STEP
        yield self._work_per_call() + len(wishes)
        if answer:
            return False
        core = yield from self._shrunk(sorted(self._solver.core(), key=abs))
        self.lower += 1
        # Cores that share no wish are cheaper to find, so the new wishes wait for those.
        for wish in core:
            if (old := self._wishes.pop(wish)) is not None:
                self._postponed.append(_AtMost(old.counter, old.most + 1))
        self._solver.add([-wish for wish in core])
        self._postponed.append(_AtMost(_Counter(self._solver, [-wish for wish in core]), 1))
        return True

    def _shrunk(self, core: list[int]) -> Steps[list[int]]:
        needed: list[int] = []
        while core and len(core) + len(needed) > _SMALL_CORE:
            wish = core.pop()
            answer = self._solver.attempt(needed + core, _CONFLICTS_TO_SPARE_A_WISH)
            if answer is False:
                core = sorted(self._solver.core().intersection(core), key=abs)
            else:
                needed.append(wish)
            yield self._work_per_call() + 30 * _CONFLICTS_TO_SPARE_A_WISH * (answer is None)
        return needed + core

    def add_postponed(self) -> bool:
        waiting = [wish for wish in self._postponed if wish.most < wish.counter.size]
        self._wishes |= {-wish.counter.at_least(wish.most + 1): wish for wish in waiting}
        self._postponed.clear()
        return bool(waiting)

    def dropped(self) -> set[int]:
        """In the solver's last model."""
        model = self._solver.model()
        kept = self._kept.items()
        return {own[0] for own, variable in kept if len(own) == 1 and model[variable - 1] < 0}


def by_cores(conflicts: Conflicts, best: Best, greedy: Greedy) -> Search:
    cores = _Cores(conflicts)
    while True:
        yield cores.add_new_clashes()
        while (yield from cores.next_core()):
            best.raise_bound(cores.lower)
        dropped = cores.dropped()
        if cores.add_postponed():
            continue
        yield from greedy.complete(conflicts.blend(best.repair.dropped, dropped), _CHECKS_PER_MODEL)
