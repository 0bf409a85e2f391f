"""``--report`` and ``--plot``."""

import argparse
import shlex

from ..io.output import write_text
from ..trees.collection import Result, TreeCollection
from . import outputs


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("pictures")
    group.add_argument("--report", metavar="PATH", help="write an HTML report")
    group.add_argument("--plot", metavar="PATH", help="write the main picture as SVG")


def write(args: argparse.Namespace, result: Result, trees: TreeCollection) -> None:
    if not args.report and not args.plot:
        return
    from ..report.plot import to_svg
    from ..report.story import story

    tree = story(result).tree
    outgroup = outputs.outgroup_of(args, tree) if tree else None
    if args.plot:
        write_text(args.plot, to_svg(result, trees, outgroup=outgroup) + "\n")
    if args.report:
        from ..report.page import to_html

        command = shlex.join(["treeaccord", *args.words])
        write_text(args.report, to_html(result, trees, outgroup=outgroup, command=command))
