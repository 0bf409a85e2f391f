"""The files that a tree search leaves behind. Of those of one run, only the final tree counts."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ...wording import listed
from ..document import GZIP_MARK
from ..options import Path


class _Program(NamedTuple):
    """How one program names the files of a run."""

    name: str
    pattern: str
    """A file's name, with groups for the run and the kind of file."""
    finals: tuple[str, ...]
    """The kinds that are a final tree, from the best."""


_IQTREE = (
    r"treefile|contree|suptree|iqtree|log|ckp|bionj|mldist|obsdist|parstree|ufboot|boottrees"
    r"|runtrees|treels|trees|splits(?:\.nex)?|model|best_(?:scheme|model)(?:\.nex)?|uniqueseq\.phy"
    r"|cf\.(?:tree(?:\.nex)?|branch|stat\w*)|tbe\.\w+|timetree\.\w+|rootstrap\.nex|rate|state"
)
_PROGRAMS = (
    _Program(
        "RAxML-NG",
        r"(?P<run>.*)\.raxml\.(?P<kind>.+?)",
        ("support", "supportFBP", "supportTBE", "bestTree", "bestTreeCollapsed"),
    ),
    _Program(
        "RAxML",
        r"RAxML_(?P<kind>\w+)\.(?P<run>.+?)(?:\.(?:RUN|PARTITION)\.\d+)?",
        ("bipartitions", "bipartitionsBranchLabels", "bestTree", "result"),
    ),
    _Program("PhyML", r"(?P<run>.+)_phyml_(?P<kind>\w+)(?:\.txt)?", ("tree",)),
    _Program("IQ-TREE", rf"(?P<run>.+?)\.(?P<kind>{_IQTREE})", ("suptree", "treefile", "contree")),
)
_COMMON_KINDS = {"log", "trees", "model", "state", "rate", "tre", "tree", "nwk", "newick", "nex"}
"""Endings that people and other programs use too. By themselves they make no run."""


def _runs(paths: Iterable[str]) -> dict[tuple[_Program, str, str], dict[str, str]]:
    """For each run, the kind of each of its files."""
    runs: dict[tuple[_Program, str, str], dict[str, str]] = defaultdict(dict)
    for path in paths:
        folder, name = os.path.split(path)
        for program in _PROGRAMS:
            if found := re.fullmatch(program.pattern, name.removesuffix(".gz")):
                runs[program, folder, found["run"]][path] = found["kind"]
                break
    return {
        key: files
        for key, files in runs.items()
        if not all(kind.rpartition(".")[2] in _COMMON_KINDS for kind in files.values())
    }


def _final(program: _Program, files: dict[str, str]) -> str | None:
    finals = [path for kind in program.finals for path, own in files.items() if own == kind]
    return next(filter(_has_support, finals), finals[0]) if finals else None


def _has_support(path: str) -> bool:
    with suppress(OSError), open(path, "rb") as file:
        head = file.read(1 << 16)
        return head.startswith(GZIP_MARK) or re.search(rb"\)[0-9/]|\[[0-9]", head) is not None
    return False


def by_products(folder: str, paths: list[str]) -> tuple[set[str], list[str]]:
    """The files of a folder that are not to be read, and warnings that say so."""
    runs = _runs(paths)
    finals = {key: _final(key[0], files) for key, files in runs.items()}
    kinds = {kind for files in runs.values() for kind in files.values()}
    # Someone who gathered just the bootstrap trees, say, means those.
    if not any(finals.values()) and len(kinds) < 2:
        return set(), []
    skipped = {path for files in runs.values() for path in files}.difference(finals.values())
    warnings = []
    if skipped:
        programs = listed(sorted({program.name for program, _, _ in runs}))
        taken = sorted(os.path.basename(path) for path in finals.values() if path)
        others = sorted(map(os.path.basename, skipped))
        warnings.append(
            f"{folder}: of each run of {programs} only the final tree is read "
            f"({listed(taken, 3) or 'there is none'}); skipped {listed(others, 5)}"
        )
    if unfinished := [run for (_, _, run), final in finals.items() if final is None]:
        warnings.append(f"{folder}: no final tree for {listed(unfinished, 5)}; did the run finish?")
    return skipped, warnings


def repeat_warnings(paths: Iterable[Path]) -> Iterator[str]:
    """Warn if files that were named one by one, as by a shell's ``*``, are of one run."""
    names = [os.fsdecode(own) for own in paths]
    for files in _runs(names).values() if len(names) > 1 else ():
        if len(files) > 1:
            yield f"{listed([*files], 3)} are of one run, and all are read; give the folder instead"
            return
