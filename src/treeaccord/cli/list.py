"""``treeaccord list``."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from random import Random

from ..errors import LimitError, UsageError
from ..limits import within
from ..report.stands import count_headline, roughly
from ..stand import survey
from ..stand.result import CountResult
from ..stand.stand import Stand
from ..trees.topology import Topology
from ..trees.tree import Tree
from . import console, exits, inputs, outputs, stands

SUMMARY = "which are the binary supertrees?"
DESCRIPTION = """\
Print each binary supertree once, a line each, or a uniform sample of them."""
EXAMPLE = "treeaccord list examples/compatible.nwk --sample 5 --seed 1"

MAX_UNASKED = 1_000_000


def number(text: str) -> int:
    if int(text) < 0:
        raise ValueError(text)
    return int(text)


def add_options(parser: argparse.ArgumentParser) -> None:
    stands.add_options(parser)
    how_many = parser.add_mutually_exclusive_group()
    how_many.add_argument(
        "--limit", type=number, metavar="N", help=f"at most N; needed above {MAX_UNASKED:,}"
    )
    how_many.add_argument("--sample", type=number, metavar="N", help="N draws, with replacement")
    outputs.add_tree_options(parser)


def run(args: argparse.Namespace) -> int:
    trees = stands.read_trees(args)
    with within(inputs.time_left(args)):
        with console.progress(args.quiet):
            result, stand = survey(trees, enough=args.limit)
        if stand is None:
            message = [count_headline(result), *stands.conflict_lines(result.conflict)]
            outputs.present(args, result, message)
            return exits.NO if result.conflict else exits.UNDECIDED
        if args.limit is None and args.sample is None and result.count > MAX_UNASKED:
            raise UsageError(
                f"there are {'' if result.exact else 'at least '}{_spelt(result)} supertrees, too "
                "many to list; ask for some with --limit or --sample, or for their consensus"
            )
        if not result.exact and (args.limit is None or result.count < args.limit):
            outputs.present(args, result, [count_headline(result)])
            return exits.UNDECIDED
        stopped: list[LimitError] = []
        found = (Tree(trees.table, shape) for shape in _until_limit(_chosen(args, stand), stopped))
        # Progress would garble trees that go to the same terminal.
        with console.progress(args.quiet or (not args.output and sys.stdout.isatty())):
            if args.json and not args.output:
                outputs.print_lines(_json_lines(args, result, found))
                args.json = False
            else:
                outputs.write_trees(args, found)
    outputs.present(args, result, [f"The list is cut short: {error}." for error in stopped])
    return exits.UNDECIDED if stopped else exits.YES


def _spelt(result: CountResult) -> str:
    exact = result.to_dict()["count"]
    return str(exact) if len(exact) <= 400 else roughly(result.count)


def _chosen(args: argparse.Namespace, stand: Stand) -> Iterator[Topology]:
    if args.sample is not None:
        rng = Random(args.seed)
        return (stand.sample(rng) for _ in range(args.sample))
    total = stand.family.count
    return map(stand.tree, range(total if args.limit is None else min(total, args.limit)))


def _until_limit(trees: Iterator[Topology], stopped: list[LimitError]) -> Iterator[Topology]:
    try:
        yield from trees
    except LimitError as error:
        stopped.append(error)


def _json_lines(
    args: argparse.Namespace, result: CountResult, trees: Iterable[Tree]
) -> Iterator[str]:
    """One object, but a tree at a time."""
    yield json.dumps(result.to_dict()).removesuffix("}") + ', "supertrees": ['
    for at, tree in enumerate(trees):
        yield ("," if at else " ") + json.dumps(
            tree.newick(outgroup=outputs.outgroup_of(args, tree))
        )
    yield "]}"
