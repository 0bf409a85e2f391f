"""The hook by which trees and results draw themselves in Jupyter."""

from collections.abc import Callable
from typing import Any, ClassVar


class Drawable:
    draw: ClassVar[Callable[[Any], dict[str, str] | None]]
    """Set by the package, since drawing is in a layer that this one may not import."""

    def _repr_html_(self) -> str | None:
        return (type(self).draw(self) or {}).get("html")

    def _repr_svg_(self) -> str | None:
        return (type(self).draw(self) or {}).get("svg")
