"""``treeaccord consensus``."""

import argparse

from ..report.stands import consensus_headline, consensus_remarks
from ..stand import consensus
from . import console, exits, inputs, outputs, pictures, stands

SUMMARY = "which branches do all the supertrees have?"
DESCRIPTION = """\
Print the strict consensus of all binary supertrees, without listing them, and
name the taxa whose position is least certain."""
EXAMPLE = "treeaccord consensus examples/compatible.nwk --outgroup Canis_lupus"


def add_options(parser: argparse.ArgumentParser) -> None:
    stands.add_options(parser)
    outputs.add_tree_options(parser)
    pictures.add_options(parser)


def run(args: argparse.Namespace) -> int:
    trees = stands.read_trees(args)
    with console.progress(args.quiet):
        result = consensus(trees, time_limit=inputs.time_left(args))
    if result.tree is not None:
        outputs.write_trees(args, [result.tree])
    message = [consensus_headline(result), *consensus_remarks(result)]
    outputs.present(args, result, message + stands.conflict_lines(result.conflict))
    pictures.write(args, result, trees)
    return exits.YES if result else exits.NO if result.conflict else exits.UNDECIDED
