"""What the commands on all the supertrees have in common."""

import argparse

from ..check.result import Conflict
from ..errors import UsageError
from ..report import verdict
from ..trees.collection import TreeCollection
from . import console, inputs


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help=argparse.SUPPRESS)


def read_trees(args: argparse.Namespace) -> TreeCollection:
    if args.strict:
        raise UsageError(
            "--strict does not go with this command: it is about binary supertrees, which cannot "
            "keep a polytomy; for binary inputs agreement is the same as compatibility"
        )
    return inputs.read_trees(args)


def conflict_lines(conflict: Conflict | None) -> list[str]:
    return verdict.conflict_lines(conflict, console.width()) if conflict else []
