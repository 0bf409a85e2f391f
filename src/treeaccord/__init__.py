"""Exact compatibility, agreement, repair and counting for unrooted phylogenetic trees.

>>> import treeaccord
>>> trees = treeaccord.parse("((A,B),(C,D)); ((A,B),(C,E));")
>>> treeaccord.check(trees).verdict
'compatible'
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .check import check
from .check.result import CheckResult, Conflict
from .errors import InputError, InternalError, LimitError, TreeAccordError, UsageError
from .io import parse, read
from .repair import repair
from .trees import notebook as _notebook
from .trees.collection import TreeCollection
from .trees.tree import Tree
from .verify import Verification, verify
from .version import __version__

if TYPE_CHECKING:
    from .check.threshold import ThresholdResult, find_support
    from .discord import compare
    from .discord.result import Comparison
    from .io.libraries.outgoing import convert
    from .repair.result import BackedTree, RepairConsensus, RepairResult, TaxonomyFit
    from .report.figures import to_svg
    from .report.page import to_html
    from .scaling.result import Ages, Lengths
    from .stand import consensus, count, sample, supertrees
    from .stand.result import ConsensusResult, CountResult
    from .treewidth.decomposition import NiceDecomposition, TreeDecomposition
    from .treewidth.display import DisplayGraph

__all__ = [
    "Ages",
    "BackedTree",
    "CheckResult",
    "Comparison",
    "Conflict",
    "ConsensusResult",
    "CountResult",
    "DisplayGraph",
    "InputError",
    "InternalError",
    "Lengths",
    "LimitError",
    "NiceDecomposition",
    "RepairConsensus",
    "RepairResult",
    "TaxonomyFit",
    "ThresholdResult",
    "Tree",
    "TreeAccordError",
    "TreeCollection",
    "TreeDecomposition",
    "UsageError",
    "Verification",
    "__version__",
    "check",
    "compare",
    "consensus",
    "convert",
    "count",
    "find_support",
    "parse",
    "read",
    "repair",
    "sample",
    "supertrees",
    "to_html",
    "to_svg",
    "verify",
]

# Loaded on first use: start-up is most of a small run.
_LAZY = {
    "to_html": ".report.page",
    "to_svg": ".report.figures",
    "compare": ".discord",
    "Comparison": ".discord.result",
    "ConsensusResult": ".stand.result",
    "CountResult": ".stand.result",
    "consensus": ".stand",
    "count": ".stand",
    "sample": ".stand",
    "supertrees": ".stand",
    "ThresholdResult": ".check.threshold",
    "find_support": ".check.threshold",
    "BackedTree": ".repair.result",
    "RepairConsensus": ".repair.result",
    "RepairResult": ".repair.result",
    "TaxonomyFit": ".repair.result",
    "Ages": ".scaling.result",
    "Lengths": ".scaling.result",
    "convert": ".io.libraries.outgoing",
    "DisplayGraph": ".treewidth.display",
    "NiceDecomposition": ".treewidth.decomposition",
    "TreeDecomposition": ".treewidth.decomposition",
}


def _pictures_of(thing: _notebook.Drawable) -> dict[str, str]:
    from .report.figures import for_notebook

    return for_notebook(thing)


_notebook.pictures_of = _pictures_of


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
