"""The cheapest items that hit all the known conflicts, by a SAT solver.

A linear program is weak for taxa, since a quarter of each taxon hits every quartet, and it cannot
weigh hundreds of ranks. This is the OLL method of Morgado, Dodaro and Marques-Silva (2014) instead.
The solver is asked to keep everything. When it cannot, it names a *core*: wishes of which one must
be given up. That raises the bound, and the core's wishes are replaced by the single wish that no
second one is given up.

Once the bound is the least cost, the wishes that are left hold in just the cheapest solutions. Made
binding, they leave a solver that can go on to another level of weights, or list ties.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...errors import InternalError
from ...limits import paced
from ...sat import Solver
from .._bits import members
from ..conflicts import Conflicts, Group
from ..work import Steps, Work

_CONFLICTS_PER_STEP = 1000
_CONFLICTS_TO_SPARE_A_WISH = 200
_SMALL_CORE = 4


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
    """The wish that no more than so many of a core's wishes are given up."""

    counter: _Counter
    most: int


class Cores:
    """The solver. Make it once the blocks are known; clashes may be added at any time."""

    def __init__(self, conflicts: Conflicts) -> None:
        self._conflicts, self._solver, self._clashes_seen = conflicts, Solver(), 0
        self._kept: dict[Group, int] = {}
        self._wishes = Counter[int]()
        self._counts: dict[int, _AtMost] = {}
        self._postponed = Counter[_AtMost]()
        self._level: Mapping[int, int] = {}
        self.lower = 0
        """For the present level."""
        self.weighed: set[int] = set()
        """The items of the levels so far. Others may be dropped for nothing."""
        # Most items are sure to stay, or cross one that is. Those need no clauses for crossing.
        self._staying, self._gone = set[int](), set[int]()
        self._staying_in, self._weighed_in = ([0] * len(conflicts.blocks) for _ in range(2))
        self._stay(conflicts.protected)

    def _stay(self, items: Iterable[int]) -> None:
        for item in items:
            self._staying.add(item)
            if item in self._conflicts.place:
                block, place = self._conflicts.place[item]
                self._staying_in[block] |= 1 << place

    def _variable(self, group: Group) -> int:
        """The variable that is true if any item of the group is kept. It is made on first use."""
        if group not in self._kept:
            self._kept[group] = variable = self._solver.new_variable()
            if len(group) > 1:
                self._solver.add_all([-self._variable((item,)), variable] for item in group)
            elif group[0] in self._staying or group[0] in self._gone:
                self._solver.add([variable if group[0] in self._staying else -variable])
            elif group[0] in self._level:
                self._wishes[variable] = self._level[group[0]]
                self._solver.prefer([variable])
        return self._kept[group]

    def begin(self, level: Mapping[int, int]) -> None:
        """Go on to these weights, among the solutions that cost just `lower` by the last ones."""
        self._make_binding()
        self._wishes, self._level, self.lower = Counter(), level, 0
        fresh = [item for item in level if item not in self.weighed and item not in self._staying]
        self.weighed.update(level)
        crossing = [item for item in fresh if item in self._conflicts.place]
        for item in paced(crossing):
            block, place = self._conflicts.place[item]
            if self._conflicts.blocks[block].crossing[place] & self._staying_in[block]:
                self._gone.add(item)
                if (item,) in self._kept:
                    self._solver.add([-self._kept[item,]])
        for item, weight in level.items():
            if item in self._gone:
                self.lower += weight
            elif (item,) in self._kept and item not in self._staying:
                self._wishes[self._kept[item,]] = weight
        for item in paced(item for item in crossing if item not in self._gone):
            block, place = self._conflicts.place[item]
            items, rows = self._conflicts.blocks[block]
            self._solver.add_all(
                [-self._variable((item,)), -self._variable((items[other],))]
                for other in members(rows[place] & self._weighed_in[block])
            )
            self._weighed_in[block] |= 1 << place

    def _make_binding(self) -> None:
        """From now on, all solutions meet the wishes that are left."""
        self.add_postponed()
        self._solver.add_all([wish] for wish in self._wishes)
        self._stay(
            item
            for item in self._level
            if item not in self._gone
            and ((item,) not in self._kept or self._kept[item,] in self._wishes)
        )

    def add_new_clashes(self) -> Work:
        clashes = list(self._conflicts.clashes)[self._clashes_seen :]
        self._clashes_seen += len(clashes)
        for clash in paced(clashes):
            self._solver.add([-self._variable(group) for group in clash])
        return Work(clashes=len(clashes))

    def _attempt(self, wishes: list[int], conflicts: int) -> Steps[bool | None]:
        before = self._solver.conflicts
        answer = self._solver.attempt(wishes, conflicts)
        met = self._solver.conflicts - before
        yield Work(items=len(wishes), sat_variables=len(self._kept), sat_conflicts=met)
        return answer

    def _has_model(self, wishes: list[int]) -> Steps[bool]:
        answer = None
        while answer is None:
            answer = yield from self._attempt(wishes, _CONFLICTS_PER_STEP)
        return answer

    def next_core(self) -> Steps[bool]:
        """Find a core and count it. False if all the wishes can be met."""
        if (yield from self._has_model(list(self._wishes))):
            return False
        core = yield from self._shrunk(sorted(self._solver.core(), key=abs))
        if not core:
            raise InternalError("the known conflicts rule out a valid repair")
        weight = min(map(self._wishes.__getitem__, core))
        self.lower += weight
        # Cores that share no wish are cheaper to find, so the new wishes wait for those.
        for wish in core:
            self._wishes[wish] -= weight
            if not self._wishes[wish]:
                del self._wishes[wish]
            if (old := self._counts.get(wish)) is not None:
                self._postponed[_AtMost(old.counter, old.most + 1)] += weight
        self._solver.add([-wish for wish in core])
        self._postponed[_AtMost(_Counter(self._solver, [-wish for wish in core]), 1)] = weight
        return True

    def _shrunk(self, core: list[int]) -> Steps[list[int]]:
        """The core without the wishes that are quickly seen to be needless."""
        needed: list[int] = []
        while core and len(core) + len(needed) > _SMALL_CORE:
            wish = core.pop()
            answer = yield from self._attempt(needed + core, _CONFLICTS_TO_SPARE_A_WISH)
            if answer is False:
                core = sorted(self._solver.core().intersection(core), key=abs)
            else:
                needed.append(wish)
        return needed + core

    def add_postponed(self) -> bool:
        """Make the wishes that stand in for the cores so far. Returns whether there were any."""
        waiting = {own: w for own, w in self._postponed.items() if own.most < own.counter.size}
        for own, weight in waiting.items():
            wish = -own.counter.at_least(own.most + 1)
            self._counts[wish] = own
            self._wishes[wish] += weight
        self._postponed.clear()
        return bool(waiting)

    def dropped(self) -> set[int]:
        """Of the weighed items, in the solver's last model."""
        model = self._solver.model()
        kept = ((own[0], variable) for own, variable in self._kept.items() if len(own) == 1)
        return self._gone | {
            item for item, variable in kept if item in self.weighed and model[variable - 1] < 0
        }

    def has_other(self, ever: set[int], always: set[int]) -> Steps[bool]:
        """Is there a model that drops an item outside `ever`, or keeps one of `always`?

        Later calls may only ask for less.
        """
        other = [
            variable if own[0] in always else -variable
            for own, variable in self._kept.items()
            if len(own) == 1 and own[0] in self.weighed and (own[0] in always or own[0] not in ever)
        ]
        if not other:
            return False
        self._solver.add(other)
        self._solver.prefer(other)
        return (yield from self._has_model([]))
