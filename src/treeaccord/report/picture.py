"""What the figure and the page's viewer both show of a result's tree."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..discord.result import Comparison
from ..discord.study import Study
from ..repair.result import RepairResult
from ..scaling.result import NodeAge, Scalable
from ..stand.result import ConsensusResult
from ..trees.collection import Result, TreeCollection
from ..trees.tree import Tree
from .layout import ladderised
from .summary import summary

ADDED = "+"
"""Stands before a tip that only the taxonomy places."""


class Marks(NamedTuple):
    """Branches to draw in bold, and the legend's words for those and for the others."""

    branches: Collection[int]
    bold: str
    thin: str


class Picture:
    """A tree to draw, with the pies, numbers and marks for the branches of its unrooted form."""

    def __init__(
        self,
        tree: Tree,
        outgroup: Sequence[str] | None,
        study: Study | None = None,
        root: tuple[int, float] | None = None,
    ) -> None:
        self.tree, self.study, self.ladder = tree, study, ladderised(tree, outgroup, root)
        self.has_root = bool(outgroup or root or tree.table.rooted)
        self.marks: Marks | None = None
        self.clades = tree.clade_names(self.ladder.shape)
        """The higher taxa, by drawn node."""
        self.added: Collection[str] = ()
        """The tips that only a taxonomy places."""
        self.ages: Mapping[int, NodeAge] = {}
        """By the branch above a node, and 0 for the root."""
        self.guessed: Collection[int] | None = None
        """With fitted lengths: the branches that are undetermined, or lead to undated nodes."""
        self.numbers: Mapping[int, str] = {}
        self.meaning = ""
        """Of the numbers."""
        if study is not None:
            self.numbers = {at: f"{own[0]}/{own[1]}" for at, own in study.votes.items()}
            self.meaning = "trees for / against the branch"

    @property
    def names(self) -> list[str]:
        """The taxa as they are shown."""
        return [f"{ADDED} {own}" if own in self.added else own for own in self.tree.table.names]

    @cached_property
    def pies(self) -> dict[int, tuple[int, int, int, int]]:
        """The trees that have each branch, its main rival, another conflict, and nothing to say."""
        if (study := self.study) is None:
            return {}
        main = {node: own[0].trees for node, own in study.rivals.items()}
        return {
            node: (support, main.get(node, 0), contradict - main.get(node, 0), silent)
            for node, (support, contradict, silent) in study.votes.items()
        }

    @cached_property
    def inner(self) -> dict[int, int]:
        """The drawn node for each inner branch. One that has the root in it has just one."""
        taxon, (shape, branch, _) = self.tree.topology.taxon, self.ladder
        return {branch[node]: node for node in shape.inner_branches() if taxon[branch[node]] < 0}


def picture_of(
    result: Result, inputs: TreeCollection | None, outgroup: Sequence[str] | None
) -> Picture | None:
    """The picture of a result's tree; None if it has none."""
    if (tree := summary(result).tree) is None:
        return None
    picture = _of_tree(result, tree, inputs, outgroup)
    if isinstance(result, Scalable) and result.lengths:
        picture.guessed = result.lengths.guessed
    elif isinstance(result, Scalable) and result.ages:
        picture.ages = result.ages.by_branch()
        picture.guessed = {at for at, own in picture.ages.items() if at and not own.trees}
    return picture


def _of_tree(
    result: Result, tree: Tree, inputs: TreeCollection | None, outgroup: Sequence[str] | None
) -> Picture:
    """The tree with the pies and numbers that this kind of result has."""
    if isinstance(result, RepairResult):
        return _of_repair(result, tree, outgroup)
    if isinstance(result, Comparison):
        picture = Picture(tree, outgroup, result.study, result.drawn_root)
        picture.numbers = {node: _per_cent(own) for node, own in result.study.gcfs().items()}
        picture.meaning = "gene concordance factor, %"
        return picture
    picture = Picture(tree, outgroup, None if inputs is None else Study(tree, inputs))
    if isinstance(result, ConsensusResult) and result.majority and tree.notes:
        picture.numbers = {node: _per_cent(100 * own) for node, own in tree.sole_support().items()}
        picture.meaning = "supertrees with the branch, %"
    return picture


def _per_cent(value: float) -> str:
    """A rounded percentage, in which only all is 100, and only none is 0."""
    return "<1" if 0 < value < 1 else ">99" if 99 < value < 100 else f"{value:.0f}"


def _of_repair(result: RepairResult, tree: Tree, outgroup: Sequence[str] | None) -> Picture:
    """The supertree with its firm or backed branches marked; or else the printed tree."""
    found, shared, study = result.cut_down, result.shared_branches(), result.study
    if study is None or result.to_scale or (found is not None and shared is None):
        study, shared = Study(tree, result.inputs), set(tree.topology.inner_branches())
    if result.ages:
        study.ids = {at: own.id for at, own in result.ages.by_branch().items() if at}
    picture = Picture(study.reference, outgroup, study)
    picture.added = set(result.taxonomy.added if result.taxonomy else ())
    if found is not None and shared is not None and not result.to_scale:
        kind, words = "firm", "Firm: in every supertree of least cost"
        if result.backed:
            kind, words = "backed", "Backed: needed for what all least repairs keep"
        if not found.proved:
            words = f"In all the repairs seen; not proved {kind}"
        others = f"Not {kind}" if found.proved and not found.reason else f"Not shown to be {kind}"
        picture.marks = Marks(shared, words, others)
    return picture
