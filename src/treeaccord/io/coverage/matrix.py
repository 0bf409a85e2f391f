"""Which taxa have which loci, from whatever source."""

from typing import NamedTuple


class Row(NamedTuple):
    """The loci of one name, and where in the input that is said."""

    name: str
    present: bytes
    """A flag for each locus."""
    source: str
    line: int


class Coverage(NamedTuple):
    """The names of the loci, and a row of flags for each taxon."""

    source: str
    loci: list[str]
    rows: list[Row]
    """A taxon may have several, if they are in different files."""
    warnings: list[str]
