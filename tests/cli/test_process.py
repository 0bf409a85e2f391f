"""What only a real process shows: signals, terminals, pipes and hash seeds."""

import json
import os
import random
import signal
import subprocess
import sys

import pytest

import treeaccord
from benchmarks import generate
from tests.inputs import EXAMPLES, hard_text, mixed_shapes

COMMAND = [sys.executable, "-m", "treeaccord"]
pty = pytest.importorskip("pty")


def interrupted(arguments, cue):
    """Run on a terminal, press Ctrl-C once `cue` shows, and return exit code and output."""
    ours, theirs = pty.openpty()
    with subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=theirs) as process:
        os.close(theirs)
        try:
            screen = b""
            while cue not in screen:
                screen += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            out, _ = process.communicate(timeout=30)
        finally:
            process.kill()
            os.close(ours)
    return process.returncode, out


def test_progress_shows_on_a_terminal_and_ctrl_c_stops(file):
    assert interrupted(["check", file(hard_text()), "--time-limit", "30"], b" s: ") == (130, b"")


def test_a_pipe_gets_no_progress():
    done = subprocess.run(
        [*COMMAND, "check", "-", "--time-limit", "1.2"],
        input=hard_text(),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 3 and done.stderr.startswith("Unknown") and "\x1b" not in done.stderr


def test_the_same_input_gives_the_same_output():
    outputs = {
        subprocess.run(
            [*COMMAND, "check", EXAMPLES / "hidden-conflict.nwk", "--json"],
            capture_output=True,
            env=os.environ | {"PYTHONHASHSEED": str(seed)},
        ).stdout
        for seed in range(3)
    }
    assert len(outputs) == 1 and b"incompatible" in outputs.pop()


def test_ctrl_c_ends_a_repair_with_the_best_so_far(file):
    rng = random.Random(0)
    trees = file(generate.text(mixed_shapes(rng, 60, 40, (15, 30), noise=1), rng))
    code, out = interrupted(["repair", trees, "--json"], b"lower bound")
    result = json.loads(out)
    assert code == 0 and not result["optimal"]
    assert treeaccord.verify(treeaccord.read(trees), result=result)
