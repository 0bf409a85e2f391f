"""The options for reading, as one record. :func:`treeaccord.read` describes each."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, TypedDict, TypeVar

Path = str | os.PathLike[str]
Exclude = Path | Iterable[Path]
Format = Literal["newick", "nhx", "nexus", "nexml", "phyloxml", "tnt"]
_Reader = TypeVar("_Reader", bound=Callable[..., object])


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keywords of `read` and `parse`, and the flags of the same names, with their defaults."""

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
    taxonomy: Path | None = None

    @property
    def has_species(self) -> bool:
        return self.species_map is not None or self.species_pattern is not None


class ReadKeywords(TypedDict, total=False):
    """The same fields for type checkers, which cannot take keywords from a dataclass."""

    format: Format | None
    encoding: str | None
    rooted: bool
    rename: Mapping[str, str] | Path | None
    min_support: float | None
    support_field: str | int | None
    min_length: float | None
    coverage: Path | None
    exclude: Exclude
    join_names: bool
    species_map: Mapping[str, str] | Path | None
    species_pattern: str | None
    partitions: Path | None
    taxonomy: Path | None


def showing_read_options(function: _Reader) -> _Reader:
    """Make `help` and `inspect` show each option and its default in place of ``**options``."""
    signature = inspect.signature(function)
    inputs, _ = signature.parameters.values()
    options = inspect.signature(ReadOptions).parameters.values()
    vars(function)["__signature__"] = signature.replace(parameters=[inputs, *options])
    return function
