"""Where a command's answer goes."""

import argparse
import os
import sys
from collections.abc import Iterable

from ..errors import UsageError
from ..io.output import replacing
from ..trees.collection import Result
from ..trees.tree import Tree
from ..wording import printable
from . import console

_PATH_OPTIONS = ("output", "graph", "decomposition")


def add_tree_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("writing trees")
    group.add_argument("-o", "--output", metavar="PATH", help="write to a file")


def check_paths(args: argparse.Namespace) -> None:
    """Refuse before the work, not after it, what could not be written or would destroy data."""
    taken = {os.path.realpath(path) for path in args.files}
    for option in _PATH_OPTIONS:
        path = getattr(args, option, None)
        if path is None or (path == "-" and option == "output"):
            continue
        target = os.path.realpath(path)
        if os.path.isdir(target):
            raise UsageError(f"{path}: cannot be written: it is a folder")
        if os.path.exists(path) and not os.path.isfile(path):
            continue
        if not os.path.isdir(os.path.dirname(target)):
            raise UsageError(f"{path}: cannot be written: its folder does not exist")
        if target in taken:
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
    write_lines(args, (tree.newick() for tree in trees))


def present(args: argparse.Namespace, result: Result, message: Iterable[str]) -> None:
    if args.json:
        import json

        print_lines([json.dumps(result.to_dict())])
    if not args.quiet:
        console.say(message)
