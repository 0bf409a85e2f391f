"""The stage that settles support: it collapses the branches that the options call weak."""

from dataclasses import replace

from ..trees.collection import Thresholds, TreeCollection
from .options import ReadOptions


def without_weak_branches(trees: TreeCollection, options: ReadOptions) -> TreeCollection:
    """The trees without the branches that are below the least support or length."""
    if options.min_support is None and options.min_length is None and options.support_field is None:
        return trees
    from ..trees import weak

    if options.support_field is not None:
        field = str(options.support_field).strip().lower()
        trees = replace(trees, thresholds=Thresholds(support_field=field))
    if options.min_support is not None:
        trees = weak.with_min_support(trees, options.min_support)
    elif options.support_field is not None:
        weak.supports(trees)  # Refuses a field that the trees lack.
    if options.min_length is not None:
        trees = weak.with_min_length(trees, options.min_length)
    return trees
