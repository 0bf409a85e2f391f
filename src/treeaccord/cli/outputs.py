"""The options that say where a command's answer goes."""

import argparse
import os
from typing import NamedTuple

from ..errors import UsageError
from .inputs import Common, number


class Output(NamedTuple):
    """The defaults are for commands that lack the flag."""

    path: str | None = None
    """None for standard output."""
    format: str = "newick"
    outgroup: tuple[str, ...] = ()
    report: str | None = None
    plot: str | None = None


def add_tree_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("writing trees")
    group.add_argument("-o", "--output", metavar="PATH", help="write to a file")
    group.add_argument(
        "--output-format", choices=("newick", "nexus"), default="newick", help="(default: newick)"
    )
    group.add_argument(
        "--outgroup", action="append", metavar="TAXA", help="root the output on these: A,B"
    )
    return group


def add_prune_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--prune",
        type=number,
        default=0,
        metavar="N",
        help="leave up to N wandering taxa out of the consensus, to gain the most branches",
    )


def add_picture_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("pictures")
    group.add_argument("--report", metavar="PATH", help="write an HTML report")
    group.add_argument("--plot", metavar="PATH", help="write the main picture as SVG")


def main_path(args: argparse.Namespace) -> str | None:
    path: str | None = args.output
    return None if path == "-" else path


def tree_output(args: argparse.Namespace) -> Output:
    return Output(main_path(args), args.output_format, tuple(args.outgroup or ()))


def with_pictures(output: Output, args: argparse.Namespace) -> Output:
    if args.plot and args.plot.lower().endswith((".png", ".pdf", ".jpg", ".jpeg", ".eps")):
        raise UsageError(f"{args.plot}: --plot writes SVG only; convert it afterwards")
    return output._replace(report=args.report, plot=args.plot)


def check_paths(
    common: Common, output: Output, *other_paths: str | None, also_read: str | None = None
) -> None:
    """Refuse before the work, not after it, what could not be written or would destroy data."""
    taken = {os.path.realpath(path) for path in (*common.paths(), also_read) if path}
    for path in (output.path, *other_paths, output.report, output.plot):
        if path is None:
            continue
        target = os.path.realpath(path)
        if os.path.isdir(target):
            raise UsageError(f"{path}: cannot be written: it is a folder")
        if os.path.exists(path) and not os.path.isfile(path):
            continue
        if not os.path.isdir(os.path.dirname(target)):
            raise UsageError(f"{path}: cannot be written: its folder does not exist")
        if target in taken or (os.path.dirname(target) in taken and os.path.exists(target)):
            raise UsageError(f"{path}: not overwritten, as this command also reads or writes it")
        taken.add(target)
