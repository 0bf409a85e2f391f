"""With this folder on PYTHONPATH, the solvers break ties another way, as a new release might."""

from treeaccord.repair.bounds.highs import Program
from treeaccord.sat import Solver

_prefer, _step = Solver.prefer, Program.step


def _step_otherwise(self):
    for option, value in (("random_seed", 7), ("simplex_strategy", 4)):
        self._highs.setOptionValue(option, value)
    return _step(self)


Solver.prefer = lambda self, literals: _prefer(self, [-literal for literal in literals])
Program.step = _step_otherwise
