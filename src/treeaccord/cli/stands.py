"""What ``count``, ``list`` and ``consensus`` have in common."""

import argparse

from ..check.result import Conflict
from ..errors import UsageError
from ..report.text import verdict
from . import console, outputs
from .inputs import Common
from .outputs import Output


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help=argparse.SUPPRESS)


def check_options(common: Common, output: Output, strict: bool) -> None:
    outputs.check_paths(common, output)
    if strict:
        raise UsageError(
            "--strict does not go with this command: it is about binary supertrees, which cannot "
            "keep a polytomy; for binary inputs agreement is the same as compatibility"
        )


def conflict_lines(conflict: Conflict | None) -> list[str]:
    return verdict.conflict_lines(conflict, console.width()) if conflict else []
