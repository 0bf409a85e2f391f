"""Writes a command's answer: trees, JSON, messages and pictures."""

import os
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import TYPE_CHECKING

from ..errors import UsageError
from ..io.files.write import write_lines, write_text
from ..scaling.result import Ages, Scalable
from ..trees.collection import Result, TreeCollection
from ..trees.taxa import Taxa
from ..trees.tree import Tree
from ..wording import nearest
from . import console
from .inputs import Common, taxon_names
from .outputs import Output, warn_of_ending
from .streams import print_lines

if TYPE_CHECKING:
    from ..discord.result import Comparison
    from ..repair.result import RepairResult


class Printer:
    """Sends each part of an answer where the options say. A wrong outgroup is refused early."""

    def __init__(
        self, common: Common, output: Output, trees: TreeCollection, table: Taxa | None = None
    ) -> None:
        """`table` has the taxa of the trees to be written, if those are not just the inputs'."""
        self._common, self._output, self._trees = common, output, trees
        table = table or trees.table
        self._outgroup = taxon_names(output.outgroup, table)
        self._warned_of_outgroup = False
        if self._outgroup and table.rooted:
            raise UsageError("--outgroup and --rooted both say where the root is; give only one")
        for name in self._outgroup:
            if table.find(name) is None:
                hint = nearest(name, table.names)
                raise UsageError(f"the outgroup {name!r} is in none of the trees{hint}")
        if output.tables is not None:
            try:
                os.makedirs(output.tables, exist_ok=True)
            except OSError as error:
                raise UsageError(f"{output.tables}: cannot be made: {error.strerror}") from None

    def lines(self, lines: Iterable[str]) -> None:
        """To ``-o``, or else to standard output unless that is for JSON."""
        if self._output.path is not None:
            write_lines(self._output.path, lines)
        elif not self._common.json:
            print_lines(lines)

    def trees(self, trees: Iterable[Tree], ages: Ages | None = None) -> None:
        """Write trees that are on the same taxa, in the format that was asked for."""
        warn_of_ending(self._common, self._output.path, self._output.output_format)
        rest = iter(trees)
        if (first := next(rest, None)) is None:
            self.lines(())
        elif self._output.output_format == "nexus":
            from ..io.formats.nexus_writer import nexus_lines

            rooted = ((tree, self._outgroup_of(tree)) for tree in chain([first], rest))
            dates = {at: own.comment() for at, own in ages.by_branch().items()} if ages else None
            self.lines(nexus_lines(rooted, first.table, first.topology.leaves(), on_nodes=dates))
        else:
            self.lines(map(self.newick, chain([first], rest)))

    def newick(self, tree: Tree) -> str:
        return tree.newick(outgroup=self._outgroup_of(tree))

    def _outgroup_of(self, tree: Tree) -> list[str] | None:
        """As much of the outgroup as the tree allows: no answer is thrown away over its root."""
        if not self._outgroup:
            return None
        present, quiet = set(tree.topology.leaves()), self._common.quiet
        names = [name for name in self._outgroup if tree.table.find(name) in present]
        try:
            tree.drawn(names)
        except UsageError:
            if not self._warned_of_outgroup:
                self._warned_of_outgroup = True
                how = f"rooted on {names[0]} alone" if names else "left unrooted"
                console.warn([f"no branch sets the outgroup apart; the tree is {how}"], quiet)
            return names[:1] or None
        return names

    def result(self, result: Result, message: Iterable[str], **trees: Tree | None) -> None:
        """Print the JSON and the message. `trees` are those to root in the JSON, by their keys."""
        if isinstance(result, Scalable) and result.lengths:
            trees["lengths"] = result.lengths.tree
        wanted = trees.items() if self._outgroup and self._common.json else ()
        rooted = {key: self.newick(tree) for key, tree in wanted if tree}
        present(self._common, result, message, rooted)

    def tables(self, result: "Comparison | RepairResult") -> None:
        if (folder := self._output.tables) is None:
            return
        from ..report.tables import tables

        for name, lines in tables(result).items():
            write_lines(os.path.join(folder, name), lines)

    def pictures(self, result: Result) -> None:
        """Write the plot and the report, if they were asked for."""
        plot, report = self._output.plot, self._output.report
        if not plot and not report:
            return
        from ..report.figures import to_svg
        from ..report.summary import summary

        tree = summary(result).tree
        outgroup = self._outgroup_of(tree) if tree else None
        if plot:
            fold, plain = self._output.fold, self._output.cladogram
            figure = to_svg(result, self._trees, outgroup=outgroup, fold=fold, cladogram=plain)
            write_text(plot, figure + "\n")
        if report:
            import shlex

            from ..report.page import to_html

            command = shlex.join(["treeaccord", *self._common.words])
            write_text(report, to_html(result, self._trees, outgroup=outgroup, command=command))


def present(
    common: Common, result: Result, message: Iterable[str], changes: Mapping[str, str] | None = None
) -> None:
    """Print the JSON, with any `changes`, if that was asked for; and then the message."""
    if common.json:
        import json

        content = result.to_dict()
        for key, newick in (changes or {}).items():
            # A key that holds an object stands for that object's tree.
            is_nested = isinstance(content.get(key), dict)
            content[key] = content[key] | {"tree": newick} if is_nested else newick
        print_lines([json.dumps(content, check_circular=False)])
    if not common.quiet:
        console.say(message)
