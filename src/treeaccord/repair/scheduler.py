"""Shares one core among several methods, by the work that they report."""

from collections.abc import Callable, Iterable
from time import monotonic
from typing import NamedTuple

from ..limits import quietly
from . import tuning
from .work import NO_WORK, Search, Work


class Method(NamedTuple):
    """A search, under its name in `tuning.SHARES`."""

    name: str
    search: Search
    after: Work = NO_WORK
    """The work that the others get first."""


class _Account:
    """What one method has had."""

    def __init__(self, method: Method) -> None:
        self.method, self.share = method, tuning.SHARES[method.name]
        self.used = self.share.delay + tuning.price(method.after)
        """Its work so far, over its share. Whichever has used the least goes next."""
        self.in_vain = 0.0
        """Its work since it last found a better repair, if its share fades."""

    def charge(self, cost: float) -> None:
        if self.share.fades:
            self.in_vain += cost
        fading = min(tuning.MOST_FADING, 1 + self.in_vain / tuning.PATIENCE)
        self.used += (1 + cost) * fading / self.share.weight


class Scheduler:
    """Runs the methods in turns."""

    def __init__(self, methods: Iterable[Method], caused: Callable[[], Work]) -> None:
        """`caused` gives the work since its last call that a method does not count itself."""
        self._accounts, self._caused = list(map(_Account, methods)), caused
        self._last, self._started = self._accounts[0], monotonic()
        caused()

    def step(self) -> Work | None:
        """Run the method that is most behind, up to its next pause. None if that was its end."""
        self._last = account = min(self._accounts, key=lambda account: account.used)
        before = monotonic()
        with quietly():
            work = next(account.method.search, None)
        if work is None:
            self._accounts.remove(account)
            return None
        work = work.plus(self._caused())
        if before - self._started <= tuning.REPEATABLE_SECONDS:
            account.charge(tuning.price(work))
        else:
            account.charge((monotonic() - before) * 1e6)
        return work

    def note_gain(self, before: int, after: int) -> None:
        """The last step found a better repair, which took the cost from one number to the other."""
        if after <= (1 - tuning.GREAT_GAIN) * before:
            self._last.used -= self._last.in_vain / self._last.share.weight
        self._last.in_vain = 0
