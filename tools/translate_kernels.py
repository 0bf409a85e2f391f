"""Translates the kernels that have changed from Cython to C++. The build calls it.

One process does them all, since starting Cython takes longer than translating a small kernel.

Usage: python tools/translate_kernels.py FOLDER
"""

import gc
import hashlib
import re
import sys
from pathlib import Path

import Cython
from Cython.Compiler.Main import compile_single
from Cython.Compiler.Options import CompilationOptions, default_options

SOURCE = Path(__file__).resolve().parent.parent / "src"
DIRECTIVES = {
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    # Plain built-in functions, which spare each kernel 2,500 lines of support code.
    "binding": False,
}


def sources_of(kernel: Path) -> list[Path]:
    """The kernel, and the files of ours that it includes or cimports, directly or not."""
    found = [own for own in (kernel, kernel.with_suffix(".pxd")) if own.exists()]
    for path in found:
        text = path.read_text("utf-8")
        included = [path.parent / name for name in re.findall(r'^include "(.+)"', text, re.M)]
        modules = re.findall(r"^from (treeaccord\S+) cimport", text, re.M)
        headers = [SOURCE / f"{module.replace('.', '/')}.pxd" for module in modules]
        found += [own for own in included + headers if own not in found]
    return found


def fingerprint(kernel: Path) -> str:
    """It goes by contents: pip installs Cython anew for each build, so times tell nothing."""
    digest = hashlib.sha256(f"{Cython.__version__} {DIRECTIVES}".encode())
    for path in sources_of(kernel):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def translate(kernel: Path, folder: Path) -> None:
    target, stamp = (folder / (kernel.stem + ending) for ending in (".cpp", ".sha256"))
    current = fingerprint(kernel)
    if target.exists() and stamp.exists() and stamp.read_text() == current:
        return
    stamp.unlink(missing_ok=True)
    options = CompilationOptions(
        default_options,
        cplus=True,
        language_level=3,
        include_path=[str(SOURCE)],
        compiler_directives=DIRECTIVES,
        output_file=str(target),
    )
    module = ".".join(kernel.relative_to(SOURCE).with_suffix("").parts)
    if compile_single(str(kernel), options, module).num_errors:
        sys.exit(f"Cython cannot translate {kernel}")
    stamp.write_text(current)


if __name__ == "__main__":
    # Cython makes millions of objects, and scanning them for cycles takes much of its time.
    gc.set_threshold(1_000_000)
    for path in sorted(SOURCE.rglob("*.pyx")):
        translate(path, Path(sys.argv[1]))
