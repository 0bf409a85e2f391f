"""The library among process pools, threads, signals and other users of its solvers."""

import os
import random
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

import treeaccord
from benchmarks import generate
from tests.inputs import hard_text, mixed_shapes

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

PRELUDE = """
import multiprocessing, os, signal, sys, highspy, treeaccord
from treeaccord.repair.bounds.highs import Program

steps, step = [], Program.step
Program.step = lambda self: steps.append(1) or step(self)

def cost(_=None):
    steps.clear()
    result = treeaccord.repair(treeaccord.read(sys.argv[1]))
    assert steps and result.optimal
    return result.cost

def own_highs(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.maximize(highs.addVariable(0, 1))
    assert highs.getObjectiveValue() == 1
"""


def noisy_text(seed):
    rng = random.Random(seed)
    return generate.text(mixed_shapes(rng, 14, 6, (7, 10), noise=0.8), rng)


def script(body, path):
    text = PRELUDE + textwrap.dedent(body)
    done = subprocess.run([sys.executable, "-c", text, path], capture_output=True, timeout=100)
    assert (done.returncode, done.stderr) == (0, b"")


@needs_fork
@pytest.mark.parametrize("before", ["", "own_highs(3)"])
def test_a_repair_and_then_a_forked_pool(file, before):
    body = f"""
    import warnings; warnings.simplefilter("ignore", DeprecationWarning)
    {before}
    first = cost()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(cost, range(2)) == [first, first]
    """
    script(body, file(noisy_text(0)))


def test_the_caller_may_still_size_the_solver_s_pool(file):
    script("cost(); own_highs(3); cost(); own_highs(3)", file(noisy_text(0)))


def test_no_interpreter_is_started(file):
    script("sys.executable = None; cost()", file(noisy_text(0)))


@needs_fork
def test_the_caller_s_own_sigint_handler_stays_in_charge(file):
    body = """
    import time
    heard, parent = [], os.getpid()
    signal.signal(signal.SIGINT, lambda *_: heard.append(1))
    if not os.fork():
        for _ in range(40):
            time.sleep(0.02)
            os.kill(parent, signal.SIGINT)
        os._exit(0)
    assert treeaccord.check(treeaccord.read(sys.argv[1]), time_limit=1.5).verdict == "unknown"
    os.wait()
    assert heard
    """
    script(body, file(hard_text()))


def test_threads_do_not_disturb_each_other():
    def answers(seed):
        trees = treeaccord.parse(noisy_text(seed))
        repair = treeaccord.repair(trees, drop=("taxa", "branches")[seed % 2])
        assert treeaccord.check(repair.repaired, engine="treewidth")
        return repair.cost, repair.supertree, treeaccord.count(repair.repaired).count

    alone, interval = [*map(answers, range(6))], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            assert [*pool.map(answers, range(6))] == alone
    finally:
        sys.setswitchinterval(interval)
