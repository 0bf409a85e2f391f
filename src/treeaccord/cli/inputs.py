"""The options that every command has, and the reading of its trees."""

import argparse
from time import monotonic
from typing import get_args

from ..errors import UsageError
from ..io.formats import Format
from ..io.reading import read
from ..trees.collection import TreeCollection
from . import console


def seconds(text: str) -> float:
    if not float(text) >= 0:
        raise ValueError(text)
    return float(text)


def add_common_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="files or folders; - is standard input"
    )
    group = parser.add_argument_group("reading trees")
    group.add_argument("--format", choices=get_args(Format), help="(default: told by content)")
    group.add_argument("--encoding", metavar="E", help="of the files, such as cp1250")
    group.add_argument("--rooted", action="store_true", help="respect the roots as drawn")
    group.add_argument("--rename", metavar="TABLE", help="TSV or CSV: synonym, name to use")
    group.add_argument(
        "--min-support", type=float, metavar="X", help="collapse branches with support below X"
    )
    group.add_argument(
        "--support-field", metavar="F", help="a position from 1 in 95.2/100, or an annotation's key"
    )
    group.add_argument(
        "--min-length", type=float, metavar="X", help="collapse branches of length 0 or below X"
    )
    group.add_argument(
        "--coverage", metavar="MATRIX", help="taxa by loci: use the one tree's restriction to each"
    )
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
        trees = read(
            *args.files,
            format=args.format,
            encoding=args.encoding,
            rooted=args.rooted,
            rename=args.rename,
            min_support=args.min_support,
            support_field=args.support_field,
            min_length=args.min_length,
            coverage=args.coverage,
        )
    if not args.quiet:
        console.say(f"warning: {warning}" for warning in trees.warnings)
    if getattr(args, "outgroup", None):
        args.outgroup = _outgroup(args.outgroup, trees)
    return trees


def taxon_names(texts: list[str], trees: TreeCollection) -> list[str]:
    """Options may be repeated, and may list names with commas."""
    whole = trees.table.find
    return [n.strip() for t in texts for n in ([t] if whole(t) is not None else t.split(","))]


def _outgroup(texts: list[str], trees: TreeCollection) -> list[str]:
    if trees.table.rooted:
        raise UsageError("--outgroup and --rooted both say where the root is; give only one")
    names = taxon_names(texts, trees)
    for name in names:
        if trees.table.find(name) is None:
            raise UsageError(f"the outgroup {name!r} is in none of the trees")
    return names


def time_left(args: argparse.Namespace) -> float | None:
    """The limit is for the whole command, reading included."""
    if args.time_limit is None:
        return None
    return max(0.0, float(args.time_limit - (monotonic() - args.started)))
