"""Which taxa have which loci, from whatever source."""

from typing import NamedTuple


class Row(NamedTuple):
    name: str
    present: bytes
    """A flag for each locus."""
    source: str
    line: int


class Coverage(NamedTuple):
    source: str
    loci: list[str]
    rows: list[Row]
    """A taxon may have several, if they are in different files."""
    warnings: list[str]
