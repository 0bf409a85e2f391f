"""Tries an installed treeaccord: each module, both solvers, the report's files and the command."""

import pkgutil
import subprocess
import sysconfig
from importlib import import_module
from pathlib import Path

import treeaccord
from treeaccord.repair.bounds.highs import Program

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"

for module in pkgutil.walk_packages(treeaccord.__path__, "treeaccord."):
    if not module.name.endswith("__main__"):
        import_module(module.name)

trees = treeaccord.read(EXAMPLES / "hidden-conflict.nwk")
for engine in ("rooting", "treewidth"):
    assert treeaccord.check(trees, engine=engine).verdict == "incompatible"
assert "<svg" in treeaccord.to_html(treeaccord.repair(trees, drop="taxa"), trees)

program = Program([1, 2])
program.add([([0, 1], 1)])
assert program.step().values == [0, 1]

command = Path(sysconfig.get_path("scripts")) / "treeaccord"
assert subprocess.check_output([command, "count", EXAMPLES / "constraints.nwk", "-q"]).split() == [
    b"9"
]
