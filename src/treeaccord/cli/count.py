"""``treeaccord count``."""

import argparse

from ..report.text.stand import count_headline
from ..stand import count
from ..stand.result import digits
from . import console, exits, inputs, outputs, stands
from .inputs import Common
from .outputs import Output
from .printer import Printer

SUMMARY = "how many binary supertrees are there?"
DESCRIPTION = """\
Print the exact number of binary trees that display every input tree: the size
of the stand, or terrace. At a limit it prints a lower bound (exit code 3)."""
EXAMPLE = "treeaccord count examples/supertree.nwk --coverage examples/coverage.csv"


def add_options(parser: argparse.ArgumentParser) -> None:
    stands.add_options(parser)
    parser.add_argument("-o", "--output", metavar="PATH", help="write the number to a file")
    outputs.add_picture_options(parser)


def options(args: argparse.Namespace, common: Common) -> stands.Options:
    output = outputs.with_pictures(Output(outputs.main_path(args)), args)
    return stands.checked_options(args, common, output)


def run(options: stands.Options) -> int:
    common = options.common
    trees = inputs.read_trees(common)
    printer = Printer(common, options.output, trees)
    with console.progress(common.quiet):
        result = count(trees, time_limit=common.time_left())
    printer.lines([digits(result.count)])
    printer.result(result, [count_headline(result), *stands.conflict_lines(result.conflict)])
    printer.pictures(result)
    return exits.YES if result.exact else exits.UNDECIDED
