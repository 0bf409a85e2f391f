"""Solves the hitting-set problem: here while it is easy, and then in a process of its own.

That process uses a second core while the search for good repairs goes on. And it can be ended at
any moment, which HiGHS by itself cannot.
"""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from threading import Thread

from ...limits import seconds_left
from ..conflicts import Conflicts
from .hitting_set import HittingSet, Progress

_SMALL = 5000
"""In items that are in conflict, and clashes."""
_BRIEF_SECONDS = 0.7
_FIRST_SECONDS = 6.0


class BoundSolver:
    """Solves one request at a time. Close it when done."""

    def __init__(self, known: Conflicts) -> None:
        self.busy = False
        self._known, self._sent = known, 0
        self._problem = HittingSet(known.weights, known.protected, known.crossing)
        self._news: SimpleQueue[Progress | None] = SimpleQueue()
        self._worker: subprocess.Popen[bytes] | None = None
        self._seconds = _FIRST_SECONDS

    def start(self, solution: set[int]) -> None:
        """Ask for a cheapest hitting set of all that is known now."""
        known, self.busy = self._known, True
        clashes, self._sent = list(islice(known.clashes, self._sent, None)), len(known.clashes)
        messages: list[object] = []
        if self._worker is None:
            if sum(map(bool, known.crossing)) + len(known.clashes) <= _SMALL:
                progress = self._problem.solve(
                    clashes, solution, min(_BRIEF_SECONDS, seconds_left())
                )
                self._news.put(progress if progress.solved else Progress(progress.bound))
                if progress.solved:
                    return
                clashes = []
            self._worker = _spawn()
            messages.append(self._problem)
        messages.append((clashes, solution, self._seconds))
        Thread(target=self._exchange, args=(self._worker, messages), daemon=True).start()

    def _exchange(self, worker: "subprocess.Popen[bytes]", messages: list[object]) -> None:
        assert worker.stdin is not None and worker.stdout is not None
        try:
            for message in messages:
                worker.stdin.write(pickle.dumps(message))
            worker.stdin.flush()
            while (progress := pickle.load(worker.stdout)).dropped is None:
                self._news.put(progress)
            self._news.put(progress)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self._news.put(None)

    def news(self) -> Progress | None:
        """The next reply to the request in hand, if there is any."""
        try:
            progress = self._news.get_nowait()
        except Empty:
            return None
        if progress is None:
            raise ChildProcessError("the process that proves lower bounds ended early")
        if progress.dropped is not None:
            self.busy = False
            self._seconds *= 1 if progress.solved else 2
        return progress

    def close(self) -> None:
        if self._worker is not None:
            self._worker.kill()
            with suppress(OSError), self._worker:
                pass


def _spawn() -> "subprocess.Popen[bytes]":
    # In a session of its own it does not get the terminal's Ctrl-C.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,
    )
