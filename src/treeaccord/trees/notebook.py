"""Lets trees and results draw themselves in Jupyter."""


def pictures_of(thing: "Drawable") -> dict[str, str]:
    """By media type. Drawing is a higher layer, so importing `treeaccord` replaces this."""
    return {}


class Drawable:
    """Has the methods by which Jupyter asks an object for a picture of itself."""

    def _repr_html_(self) -> str | None:
        return pictures_of(self).get("html")

    def _repr_svg_(self) -> str | None:
        return pictures_of(self).get("svg")
