"""Lets trees and results draw themselves in Jupyter."""


class Drawable:
    def _repr_html_(self) -> str | None:
        return self._pictures().get("html")

    def _repr_svg_(self) -> str | None:
        return self._pictures().get("svg")

    def _pictures(self) -> dict[str, str]:
        # The one import that goes against the layers: Jupyter asks the object itself.
        from ..report.figures import for_notebook

        return for_notebook(self)
