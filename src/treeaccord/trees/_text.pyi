from collections.abc import Iterable

from .topology import Ints

def quoted(name: str) -> str: ...
def newick(
    parents: Ints, taxa: Ints, names: tuple[str, ...], suffixes: dict[int, str], quote: bool
) -> str: ...
def side_names(
    leaves: Ints, spans: Iterable[range], root_place: int, names: tuple[str, ...], most: int
) -> list[tuple[int, list[str]]]: ...
