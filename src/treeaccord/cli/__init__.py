"""The command line: it parses arguments, calls the library and prints.

A command is a module with ``SUMMARY``, ``DESCRIPTION`` and ``EXAMPLE`` for its help, and three
parts: ``add_options`` declares its flags, ``Options`` is a typed record with a field of the same
name for each, and ``run`` takes that record and gives the exit code.
"""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import NoReturn

from ..errors import InternalError, LimitError, TreeAccordError
from ..version import __version__
from ..wording import nearest
from . import console, exits, inputs, outputs, streams

_COMMANDS = ("check", "repair", "compare", "count", "list", "consensus", "verify", "info")


class _Parser(argparse.ArgumentParser):
    """Its errors suggest the nearest option, choice or command."""

    words: Sequence[str] = ()
    """What it was given to parse."""

    def error(self, message: str) -> NoReturn:
        """Exit with the message, and a guess at what was meant."""
        flags = dict.fromkeys(re.findall(r"(?m)^  (?:-\w.*, )?(--[-a-z]+)", self.format_help()))
        given = (word.partition("=")[0] for word in self.words if re.match(r"--\w", word))
        if " required" in message and (unknown := [own for own in given if own not in flags]):
            # What argparse misses may be just what is mistyped.
            message = f"unrecognized arguments: {unknown[0]}"
        if wrong := re.search(r"invalid choice: '(.*?)' \(choose from (.*)\)", message):
            message += nearest(wrong[1], re.findall(r"[\w-]+", wrong[2]), likeness=0.6)
        elif wrong := re.match(r"unrecognized arguments:.*? (--?[^\s=]+)", message):
            longer = " or ".join(flag for flag in flags if flag.startswith(wrong[1]))
            message += f"; did you mean {longer}?" if longer else nearest(wrong[1], flags)
        super().error(message)

    def _print_message(self, message: str, file: object = None) -> None:
        if file is sys.stdout:
            streams.print_lines(message.splitlines())
        else:
            streams.tell(message)


def _command_parser(name: str, command: ModuleType) -> _Parser:
    """The parser of a command's own flags, and of those that all commands have."""
    parser = _Parser(
        prog=f"treeaccord {name}",
        usage="%(prog)s [options] FILE...",
        description=command.DESCRIPTION,
        epilog=f"example:\n  {command.EXAMPLE}",
        # argparse makes a formatter for each flag, and one with no width loads slow modules.
        formatter_class=lambda prog: argparse.HelpFormatter(prog, width=80),
        allow_abbrev=False,
    )
    command.add_options(parser)
    inputs.add_common_options(parser)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    return parser


def _main_parser() -> _Parser:
    """The parser for when no command is named: it lists them, or gives the version."""
    parser = _Parser(
        prog="treeaccord",
        description="Exact answers about evolutionary trees on overlapping sets of taxa.",
        epilog="example:\n  treeaccord check examples/compatible.nwk",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"treeaccord {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        commands.add_parser(name, help=import_module(f"{__name__}.{name}").SUMMARY)
    return parser


def _run(argv: Sequence[str]) -> int:
    """Parse the arguments and run their command."""
    # Only the command that is asked for is loaded: start-up is most of a small run.
    if not argv or argv[0] not in _COMMANDS:
        parser = _main_parser()
        parser.parse_args(argv)
        parser.error("the command must come first")
    command = import_module(f"{__name__}.{argv[0]}")
    parser = _command_parser(argv[0], command)
    parser.words = argv[1:]
    args = parser.parse_intermixed_args(parser.words)
    common, output = inputs.common_options(args, argv), outputs.output_options(args)
    code: int = command.run(inputs.from_flags(command.Options, args, common=common, output=output))
    return code


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and give its exit code. Errors become messages."""
    streams.prepare()
    try:
        return _run(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        return _fail("interrupted", exits.INTERRUPTED)
    except (LimitError, MemoryError) as error:
        return _fail(f"unknown: {str(error) or 'memory ran out'}", exits.UNDECIDED)
    except Exception as error:
        if isinstance(error, TreeAccordError) and not isinstance(error, InternalError):
            return _fail(f"error: {error}", exits.BAD_INPUT)
        if os.environ.get("TREEACCORD_DEBUG"):
            import traceback

            streams.tell(traceback.format_exc())
        return _fail(f"internal error, please report it: {error!r}", exits.INTERNAL)


def _fail(message: str, code: int) -> int:
    console.say([f"treeaccord: {message}"])
    return code
