"""The options for reading, as one record. :func:`treeaccord.read` describes each."""

import os
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

Path = str | os.PathLike[str]
Exclude = Path | Iterable[Path]
Format = Literal["newick", "nhx", "nexus", "nexml", "phyloxml", "tnt"]


class ReadOptions(NamedTuple):
    format: Format | None = None
    encoding: str | None = None
    rooted: bool = False
    rename: Mapping[str, str] | Path | None = None
    min_support: float | None = None
    support_field: str | int | None = None
    min_length: float | None = None
    coverage: Path | None = None
    exclude: Exclude = ()
    join_names: bool = False
    species_map: Mapping[str, str] | Path | None = None
    species_pattern: str | None = None
    partitions: Path | None = None

    @property
    def has_species(self) -> bool:
        return self.species_map is not None or self.species_pattern is not None
