"""``treeaccord count``."""

import argparse

from ..report.stands import count_headline
from ..stand import count
from ..stand.result import digits
from . import console, exits, inputs, outputs, pictures, stands

SUMMARY = "how many binary supertrees are there?"
DESCRIPTION = """\
Print the exact number of binary trees that display every input tree: the size
of the stand, or terrace. At a limit it prints a lower bound (exit code 3)."""
EXAMPLE = "treeaccord count examples/supertree.nwk --coverage examples/coverage.csv"


def add_options(parser: argparse.ArgumentParser) -> None:
    stands.add_options(parser)
    parser.add_argument("-o", "--output", metavar="PATH", help="write the number to a file")
    pictures.add_options(parser)


def run(args: argparse.Namespace) -> int:
    trees = stands.read_trees(args)
    with console.progress(args.quiet):
        result = count(trees, time_limit=inputs.time_left(args))
    outputs.write_lines(args, [digits(result.count)])
    outputs.present(args, result, [count_headline(result), *stands.conflict_lines(result.conflict)])
    pictures.write(args, result, trees)
    return exits.YES if result.exact else exits.UNDECIDED
