"""Times whole processes, and prints Markdown tables."""

import json
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import NamedTuple

SHARED = Path(__file__).parent.parent.parent / "shared"
TREEACCORD = Path(sys.executable).with_name("treeaccord")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process."""
    code: int | None
    """None if it was stopped."""
    output: Path

    def json(self):
        return json.loads(self.output.read_text())

    def __str__(self):
        return f"{'over ' * (self.code is None)}{self.seconds:.{3 if self.seconds < 0.1 else 2}f} s"


def apart(work):
    """In a process of its own, as the peak memory of a timed one would include this one's."""
    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    process.join()


class Bench:
    def __init__(self, folder):
        self.folder = Path(folder).resolve()
        self.folder.mkdir(parents=True, exist_ok=True)

    def input(self, name, make, seed=1):
        path = self.folder / f"{name}-{seed}.nwk"
        if not path.exists():
            apart(lambda: path.write_text(make(random.Random(seed))))
        return path

    def once(self, *command, limit=600):
        output = self.folder / "output"
        with open(output, "wb") as stream:
            started = time.perf_counter()
            process = subprocess.Popen(
                list(map(str, command)),
                stdout=stream,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
            timer.start()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        code = None if seconds >= limit else process.returncode
        return Run(min(seconds, limit), usage.ru_maxrss / 1024, code, output)

    def best(self, *command, codes=(0,), limit=600):
        """The quickest of three runs, or one if that takes over ten seconds."""
        runs = [self.once(*command, limit=limit)]
        if runs[0].code is not None and runs[0].code not in codes:
            raise SystemExit(f"exit code {runs[0].code} from {' '.join(map(str, command))}")
        if runs[0].seconds < 10:
            runs += [self.once(*command, limit=limit) for _ in range(2)]
        return min(runs, key=lambda run: run.seconds)

    def ours(self, *arguments, codes=(0,)):
        return self.best(TREEACCORD, *arguments, codes=codes)

    def gentrius(self, iqtree, path, *options, limit=600):
        prefix = self.folder / "gentrius"
        return self.best(iqtree, "--gentrius", path, "-pre", prefix, "-redo", *options, limit=limit)


def table(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def faster(ours, theirs):
    return f"{'over ' * (theirs.code is None)}{theirs.seconds / ours.seconds:,.1f}x"


def published(folder, names=()):
    """The files of a shared folder's index, or those whose names start with one of `names`."""
    lines = (SHARED / folder / "INDEX.tsv").read_text().splitlines()[1:]
    files = [line.split("\t")[0] for line in lines]
    return [SHARED / folder / name for name in files if name.startswith(tuple(names) or "")]
