from ..graph._arms import Arms
from .tables import Steps

def Program(arms: Arms, look_ahead: bool, most_work: int) -> Steps: ...
