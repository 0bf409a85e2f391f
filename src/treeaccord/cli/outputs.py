"""Where a command's answer goes."""

import argparse
import os
import sys
from collections.abc import Iterable
from itertools import chain

from ..errors import UsageError
from ..io.output import replacing
from ..trees.collection import Result
from ..trees.tree import Tree
from ..wording import printable
from . import console

_INPUT_OPTIONS = ("rename", "coverage")
_PATH_OPTIONS = ("output", "repaired", "report", "plot", "graph", "decomposition")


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


def check_paths(args: argparse.Namespace) -> None:
    """Refuse before the work, not after it, what could not be written or would destroy data."""
    others = (getattr(args, option, None) for option in _INPUT_OPTIONS)
    taken = {os.path.realpath(path) for path in [*args.files, *others] if path}
    for option in _PATH_OPTIONS:
        path = getattr(args, option, None)
        if path is None or (path == "-" and option == "output"):
            continue
        if option == "plot" and path.lower().endswith((".png", ".pdf", ".jpg", ".jpeg", ".eps")):
            raise UsageError(f"{path}: --plot writes SVG only; convert it afterwards")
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


def print_lines(lines: Iterable[str]) -> None:
    """A reader that has seen enough ends the output, but does not change the exit code."""
    on_terminal = sys.stdout.isatty()
    try:
        for line in lines:
            sys.stdout.write((printable(line) if on_terminal else line) + "\n")
        sys.stdout.flush()
    except OSError as error:
        # Python would try to flush again at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise UsageError(f"standard output cannot be written: {error.strerror}") from None


def write_lines(args: argparse.Namespace, lines: Iterable[str]) -> None:
    """To ``-o``, or else to standard output unless that is for JSON."""
    if getattr(args, "output", None) not in (None, "-"):
        with replacing(args.output) as stream:
            stream.writelines(line + "\n" for line in lines)
    elif not args.json:
        print_lines(lines)


def write_trees(args: argparse.Namespace, trees: Iterable[Tree]) -> None:
    """The trees are on the same taxa."""
    rest = iter(trees)
    if (first := next(rest, None)) is None:
        write_lines(args, ())
        return
    rooted = ((tree, outgroup_of(args, tree)) for tree in chain([first], rest))
    if args.output_format == "nexus":
        from ..io.nexus_output import nexus_lines

        write_lines(args, nexus_lines(rooted, first.table, first.topology.leaves()))
    else:
        write_lines(args, (tree.newick(outgroup=outgroup) for tree, outgroup in rooted))


def outgroup_of(args: argparse.Namespace, tree: Tree) -> list[str] | None:
    """As much of the outgroup as the tree allows: an answer is not thrown away over its root."""
    if not getattr(args, "outgroup", None):
        return None
    present = set(tree.topology.leaves())
    names = [name for name in args.outgroup if tree.table.find(name) in present]
    try:
        tree.drawn(names)
    except UsageError:
        if not args.quiet and not getattr(args, "warned_of_outgroup", False):
            args.warned_of_outgroup = True
            how = f"rooted on {names[0]} alone" if names else "left unrooted"
            console.say([f"warning: no branch sets the outgroup apart; the tree is {how}"])
        return names[:1] or None
    return names


def present(args: argparse.Namespace, result: Result, message: Iterable[str]) -> None:
    if args.json:
        import json

        content = result.to_dict()
        for key in ("supertree", "tree"):
            if getattr(args, "outgroup", None) and (tree := getattr(result, key, None)):
                content[key] = tree.newick(outgroup=outgroup_of(args, tree))
        print_lines([json.dumps(content)])
    if not args.quiet:
        console.say(message)
