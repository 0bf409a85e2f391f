from collections.abc import Callable

from .state import Cells, Hulls, Shape

def overlaid(
    hulls: Hulls,
    part: int,
    others: Hulls,
    other_part: int,
    shape: Shape,
    scope: int,
    spend: Callable[..., None],
) -> list[tuple[Hulls, dict[int, Cells]]]: ...
def projected(hulls: Hulls, shape: Shape, scope: int, kept: int) -> Hulls: ...
