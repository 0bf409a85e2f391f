"""The process that solves hard hitting-set problems. `process.py` talks to it over its pipes."""

import os
import pickle
import sys
from threading import Thread
from time import sleep

from .hitting_set import Progress


def _serve() -> None:
    # Whatever the solver prints must not land among the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    def reply(progress: Progress) -> None:
        pickle.dump(progress, replies)
        replies.flush()

    problem = pickle.load(sys.stdin.buffer)
    while True:
        reply(problem.solve(*pickle.load(sys.stdin.buffer), lambda bound: reply(Progress(bound))))


def _end_with_parent() -> None:
    parent = os.getppid()
    while os.getppid() == parent:
        sleep(0.5)
    os._exit(0)


if __name__ == "__main__":
    Thread(target=_end_with_parent, daemon=True).start()
    _serve()
