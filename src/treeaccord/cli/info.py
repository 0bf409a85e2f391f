"""``treeaccord info``."""

import argparse

from ..check.overview import overview
from ..io.output import write_text
from ..limits import checkpoint, within
from ..report.overview import overview_lines
from ..treewidth.display import DisplayGraph
from ..wording import printable
from . import console, exits, inputs, outputs

SUMMARY = "what was read: trees, taxa, overlap, support, treewidth bounds"
DESCRIPTION = """\
Summarise the trees as they were read. Use it to see that names match between
files, and which support fields there are."""
EXAMPLE = "treeaccord info examples/compatible.nwk"


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--graph", metavar="PATH", help="write the display graph as PACE .gr")
    parser.add_argument(
        "--decomposition", metavar="PATH", help="write a tree decomposition of it as PACE .td"
    )


def run(args: argparse.Namespace) -> int:
    trees = inputs.read_trees(args)
    with console.progress(args.quiet), within(inputs.time_left(args)):
        checkpoint("bounding the treewidth")
        graph = DisplayGraph(trees)
        decomposition = graph.decompose()
        result = overview(trees, (graph.treewidth_lower_bound(), decomposition.width))
    if args.graph:
        write_text(args.graph, graph.to_pace())
    if args.decomposition:
        write_text(args.decomposition, decomposition.to_pace())
    outputs.write_lines(args, map(printable, overview_lines(result)))
    outputs.present(args, result, ())
    return exits.YES
