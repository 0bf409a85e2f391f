"""``treeaccord check``."""

import argparse
from collections.abc import Iterator
from typing import get_args

from ..check import check
from ..check.result import CheckResult, Stats
from ..check.solve import EngineName
from ..errors import UsageError
from ..limits import TimeLimitError, within
from ..report import verdict
from ..trees.collection import NO_THRESHOLDS, TreeCollection
from . import console, exits, inputs, outputs, pictures

SUMMARY = "does one tree display them all?"
DESCRIPTION = """\
Print a supertree that displays every input tree (exit code 0), or show a
conflict from which no tree and no taxon can be spared (exit code 1)."""
EXAMPLE = "treeaccord check examples/compatible.nwk"

_READING_GRACE = 0.5
_EXITS = {"compatible": exits.YES, "incompatible": exits.NO, "unknown": exits.UNDECIDED}


def add_options(parser: argparse.ArgumentParser) -> None:
    inputs.add_strict_option(parser)
    parser.add_argument(
        "--find-support",
        action="store_true",
        help="find the lowest --min-support at which they fit",
    )
    group = parser.add_argument_group("method")
    group.add_argument(
        "--engine", choices=get_args(EngineName), default="auto", help="(default: auto)"
    )
    group.add_argument("--no-reduce", action="store_true", help="skip the reduction rules")
    group.add_argument(
        "--max-states", type=int, metavar="N", help="the treewidth engine's budget for one table"
    )
    outputs.add_tree_options(parser)
    pictures.add_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.find_support and args.strict:
        raise UsageError(
            "--find-support does not go with --strict: collapsing a branch makes a polytomy, which "
            "agreement then demands, so a higher threshold can add conflict"
        )
    try:
        with within(None if args.time_limit is None else args.time_limit + _READING_GRACE):
            trees = inputs.read_trees(args)
    except TimeLimitError:
        reason = "the time limit was reached while reading"
        result = CheckResult(
            0, 0, False, NO_THRESHOLDS, (), "unknown", args.strict, "", None, None, reason, Stats()
        )
        outputs.present(args, result, message(result))
        return exits.UNDECIDED
    with console.progress(args.quiet):
        result = _decide(args, trees)
    if result.supertree is not None:
        outputs.write_trees(args, [result.supertree])
    outputs.present(args, result, message(result))
    pictures.write(args, result, trees)
    return _EXITS[result.verdict]


def _decide(args: argparse.Namespace, trees: TreeCollection) -> CheckResult:
    options = {
        "engine": args.engine,
        "reduce": not args.no_reduce,
        "time_limit": inputs.time_left(args),
        "max_states": args.max_states,
    }
    if args.find_support:
        from ..check.threshold import find_support

        return find_support(trees, **options)
    return check(trees, strict=args.strict, **options)


def message(result: CheckResult) -> Iterator[str]:
    yield verdict.headline(result)
    if result.conflict is not None:
        yield from verdict.conflict_lines(result.conflict, console.width())
    yield from verdict.remarks(result)
