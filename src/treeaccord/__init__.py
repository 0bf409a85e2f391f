"""Exact compatibility, agreement, repair and counting for unrooted phylogenetic trees.

>>> import treeaccord
>>> trees = treeaccord.parse("((A,B),(C,D)); ((A,B),(C,E));")
>>> treeaccord.check(trees).verdict
'compatible'
"""

from .check import check
from .check.result import CheckResult, Conflict
from .errors import InputError, InternalError, LimitError, TreeAccordError, UsageError
from .io.reading import parse, read
from .trees.collection import TreeCollection
from .trees.tree import Tree
from .verify import Verification, verify

__version__ = "0.1.0"

__all__ = [
    "CheckResult",
    "Conflict",
    "InputError",
    "InternalError",
    "LimitError",
    "Tree",
    "TreeAccordError",
    "TreeCollection",
    "UsageError",
    "Verification",
    "check",
    "parse",
    "read",
    "verify",
]
