"""With this folder on PYTHONPATH, the solvers break ties another way, as a new release might."""

from treeaccord.repair.bounds.highs import Program
from treeaccord.sat import Solver

_prefer, _run = Solver.prefer, Program._run


def _run_otherwise(self, seconds):
    for option, value in (("random_seed", 7), ("presolve", "off"), ("simplex_strategy", 4)):
        self._highs.setOptionValue(option, value)
    return _run(self, seconds)


Solver.prefer = lambda self, literals: _prefer(self, [-literal for literal in literals])
Program._run = _run_otherwise
