"""The options that every command has, and the reading of its trees."""

import argparse
from time import monotonic

from ..io.reading import read
from ..trees.collection import TreeCollection
from . import console


def seconds(text: str) -> float:
    if not float(text) >= 0:
        raise ValueError(text)
    return float(text)


def add_common_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="trees; - is standard input")
    group = parser.add_argument_group("running")
    group.add_argument("--json", action="store_true", help="print one JSON object")
    group.add_argument("--time-limit", type=seconds, metavar="SECONDS", help="stop after this long")
    group.add_argument("--seed", type=int, default=0, metavar="N", help="for random choices")
    group.add_argument("-q", "--quiet", action="store_true", help="print no messages but errors")


def add_strict_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--strict", action="store_true", help="agreement: a polytomy must stay a polytomy"
    )


def read_trees(args: argparse.Namespace) -> TreeCollection:
    with console.progress(args.quiet):
        trees = read(*args.files)
    if not args.quiet:
        console.say(f"warning: {warning}" for warning in trees.warnings)
    return trees


def time_left(args: argparse.Namespace) -> float | None:
    """The limit is for the whole command, reading included."""
    if args.time_limit is None:
        return None
    return max(0.0, float(args.time_limit - (monotonic() - args.started)))
