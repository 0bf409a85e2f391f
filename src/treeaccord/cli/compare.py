"""``treeaccord compare``."""

import argparse
from typing import NamedTuple

from ..discord import compare
from ..discord.result import Unfinished
from ..errors import LimitError
from ..io import read
from ..report.text.comparison import detail_lines, headline, remarks
from . import console, exits, inputs, outputs
from .inputs import Common
from .outputs import Output
from .printer import Printer, present

SUMMARY = "which branches of a species tree do the gene trees dispute?"
DESCRIPTION = """\
Print the reference with the gene concordance factor on each branch, and say
what the trees have instead, and which trees and taxa are in most conflict."""
EXAMPLE = "treeaccord compare examples/loci.nwk --reference examples/species.nwk"


class Options(NamedTuple):
    common: Common
    output: Output
    reference: str


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--reference", required=True, metavar="TREE", help="a file with one tree, from any program"
    )
    outputs.add_tables_option(outputs.add_tree_options(parser))
    outputs.add_picture_options(parser)


def options(args: argparse.Namespace, common: Common) -> Options:
    output = outputs.with_pictures(outputs.tree_output(args), args)._replace(tables=args.tables)
    outputs.check_paths(common, output, also_read=args.reference)
    return Options(common, output, args.reference)


def run(options: Options) -> int:
    common, reading = options.common, options.common.reading
    reference = read(
        options.reference, encoding=reading.encoding, rooted=True, rename=reading.rename
    )
    trees = inputs.read_trees(common, reference.taxa)
    try:
        with console.progress(common.quiet):
            result = compare(trees, reference, time_limit=common.time_left())
    except LimitError as error:
        present(
            common,
            Unfinished(*trees.header(), str(error), edits=trees.edits),
            [f"Unknown: {error}."],
        )
        return exits.UNDECIDED
    if not common.quiet:
        console.say(f"warning: {warning}" for warning in result.warnings[len(trees.warnings) :])
    printer = Printer(common, options.output, trees, result.study.trees.table)
    tree = result.labelled_tree
    printer.trees([tree if options.output.outgroup else result.as_written()])
    message = [headline(result), *remarks(result), *detail_lines(result)]
    printer.result(result, message, tree=result.tree, labelled_tree=tree)
    printer.tables(result)
    printer.pictures(result)
    return exits.YES
