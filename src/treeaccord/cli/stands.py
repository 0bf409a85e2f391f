"""What ``count``, ``list`` and ``consensus`` have in common."""

import argparse
from typing import NamedTuple

from ..check.result import Conflict
from ..errors import UsageError
from ..report.text import verdict
from . import console, outputs
from .inputs import Common
from .outputs import Output


class Options(NamedTuple):
    common: Common
    output: Output


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help=argparse.SUPPRESS)


def checked_options(args: argparse.Namespace, common: Common, output: Output) -> Options:
    outputs.check_paths(common, output)
    if args.strict:
        raise UsageError(
            "--strict does not go with this command: it is about binary supertrees, which cannot "
            "keep a polytomy; for binary inputs agreement is the same as compatibility"
        )
    return Options(common, output)


def conflict_lines(conflict: Conflict | None) -> list[str]:
    return verdict.conflict_lines(conflict, console.width()) if conflict else []
