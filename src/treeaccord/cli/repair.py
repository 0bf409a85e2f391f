"""``treeaccord repair``."""

import argparse
from collections.abc import Iterator

from ..io.newick import named_newick
from ..io.output import replacing
from ..repair import DEFAULT_TIME_LIMIT, repair
from ..repair.request import trees_called
from ..repair.result import RepairResult
from ..report import repairs, verdict
from ..trees.collection import TreeCollection
from ..trees.topology import taxa_of
from . import console, exits, inputs, outputs, pictures

SUMMARY = "what is the least that must go?"
DESCRIPTION = f"""\
Find the fewest branches to collapse, taxa to remove or trees to leave out, and
print a supertree of what is left. At the time limit ({DEFAULT_TIME_LIMIT} s by default), or on
Ctrl-C, it gives the best repair so far with a proved lower bound."""
EXAMPLE = "treeaccord repair examples/conflict.nwk --drop taxa --keep Homo_sapiens"


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--drop",
        choices=("branches", "taxa", "trees"),
        default="branches",
        help="(default: branches)",
    )
    parser.add_argument("--weight", choices=("support",), help="a branch costs its support, not 1")
    parser.add_argument(
        "--keep",
        action="append",
        default=[],
        metavar="NAMES",
        help="taxa, or trees by number, name or file, that lose nothing: A,B",
    )
    inputs.add_strict_option(parser)
    group = outputs.add_tree_options(parser)
    group.add_argument("--repaired", metavar="PATH", help="write the repaired input trees")
    group.add_argument(
        "--label-branches",
        action="store_true",
        help="label the supertree with how many inputs support/contradict/are silent",
    )
    pictures.add_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.time_limit is None:
        args.time_limit = DEFAULT_TIME_LIMIT
    trees = inputs.read_trees(args)
    keep = [
        word
        for text in args.keep
        for word in ([text] if trees_called(trees, text) else inputs.taxon_names([text], trees))
    ]
    with console.progress(args.quiet):
        result = repair(
            trees,
            drop=args.drop,
            strict=args.strict,
            weight=args.weight,
            keep=keep,
            time_limit=inputs.time_left(args),
            seed=args.seed,
        )
    if supertree := result.labelled_supertree if args.label_branches else result.supertree:
        outputs.write_trees(args, [supertree])
    if result and args.repaired:
        with replacing(args.repaired) as stream:
            stream.writelines(line + "\n" for line in _repaired_lines(args, result, trees))
    outputs.present(args, result, _message(result, trees))
    pictures.write(args, result, trees)
    return exits.YES if result else exits.NO


def _repaired_lines(
    args: argparse.Namespace, result: RepairResult, trees: TreeCollection
) -> Iterator[str]:
    if args.output_format == "nexus":
        from ..io.nexus_output import nexus_lines

        taxa = taxa_of(tree.topology for tree in result.repaired)
        yield from nexus_lines(((tree, None) for tree in result.repaired), trees.table, taxa)
        return
    for tree in result.repaired:
        yield named_newick(tree)


def _message(result: RepairResult, trees: TreeCollection) -> Iterator[str]:
    yield from (f"warning: {warning}" for warning in result.warnings[len(trees.warnings) :])
    yield repairs.headline(result)
    if result.conflict is not None:
        yield from verdict.conflict_lines(result.conflict, console.width())
    yield from repairs.remarks(result)
    yield from repairs.loss_lines(result, trees)
