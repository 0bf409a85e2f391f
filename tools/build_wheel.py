"""Builds a self-contained wheel for this system and Python, and tries it without a compiler.

Usage: python tools/build_wheel.py [FOLDER]     (default: dist)
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent

# For each system: the packages that bundle shared libraries into a wheel, and their command.
REPAIRS = {
    "linux": (["auditwheel", "patchelf"], ["auditwheel", "repair"]),
    "darwin": (["delocate"], ["delocate-wheel"]),
    "win32": (["delvewheel"], ["delvewheel", "repair"]),
}


def new_environment(folder: Path) -> Path:
    """Returns the folder of its programs."""
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    return folder / ("Scripts" if os.name == "nt" else "bin")


def call(programs: Path, name: str, *arguments: object, path: str = "") -> None:
    """Runs one of an environment's programs. Only `path` is searched besides."""
    search = os.pathsep.join(filter(None, [str(programs), path]))
    command = [str(programs / name), *map(str, arguments)]
    if subprocess.run(command, env=os.environ | {"PATH": search}).returncode:
        sys.exit(f"this failed: {' '.join(command)}")


def build(scratch: Path) -> Path:
    tools, path = new_environment(scratch / "tools"), os.environ.get("PATH", "")
    packages, repair = REPAIRS[sys.platform]
    call(tools, "pip", "install", "--quiet", *packages, path=path)
    call(tools, "pip", "wheel", "--quiet", "--no-deps", "-w", scratch / "raw", PROJECT, path=path)
    call(tools, *repair, "-w", scratch / "whole", *(scratch / "raw").iterdir(), path=path)
    return next((scratch / "whole").iterdir())


def try_without_compiler(wheel: Path, scratch: Path) -> None:
    user = new_environment(scratch / "user")
    call(user, "pip", "install", "--quiet", "--only-binary", ":all:", wheel)
    call(user, "python", PROJECT / "tools" / "try_install.py")


if __name__ == "__main__":
    if sys.platform not in REPAIRS:
        sys.exit(f"wheels cannot be made self-contained on {sys.platform}; use pip install")
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else PROJECT / "dist"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        wheel = build(Path(scratch))
        try_without_compiler(wheel, Path(scratch))
        print(shutil.copy(wheel, folder))
