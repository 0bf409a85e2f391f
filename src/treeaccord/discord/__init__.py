"""Where trees disagree with a reference, what they have instead, and who is to blame."""

from dataclasses import replace

from ..io import Trees, as_collection
from ..io.reference import with_reference
from ..limits import checkpoint, within
from ..scaling import scaling_of
from .result import Comparison
from .study import Study


def compare(
    trees: Trees,
    reference: object,
    *,
    lengths: bool = False,
    ages: bool = False,
    time_limit: float | None = None,
) -> Comparison:
    """Hold gene trees against a species tree, branch by branch.

    Parameters
    ----------
    trees
        They may lack taxa and have polytomies. Taxa that the reference lacks are left out, with a
        warning.
    reference
        One tree, in any form that :func:`parse` takes. Species, joined names and exclusions that
        the trees were read with apply to it too, and so does `rooted`; thresholds do not.
    lengths
        Fit branch lengths to the inputs', in place of the reference's own.
    ages
        Date the tree from the inputs that are timetrees. They must have been read as rooted.
    time_limit
        Seconds until it raises :class:`LimitError`.

    Examples
    --------
    >>> import treeaccord
    >>> genes = "((A,B),(C,D)); ((A,B),(C,D)); ((A,C),(B,D));"
    >>> (branch,) = treeaccord.compare(genes, "((A,B),(C,D));").branches
    >>> branch["gcf"], branch["alternatives"]
    (66.67, [1, 0])
    """
    trees = as_collection(trees)
    with within(time_limit):
        checkpoint("comparing")
        shared, tree, drawn_root = with_reference(trees, reference)
        scaling = scaling_of(shared, lengths=lengths, ages=ages)
        study = Study(tree, shared)
        records = study.branches(with_rivals=True), study.per_tree, study.per_taxon
    header = *trees.header()[:-1], shared.warnings
    result = Comparison(*header, records, study, drawn_root, edits=trees.edits)
    result = scaling.added(result, tree, shared)
    if result.to_scale is None:
        return result
    study.reference = result.to_scale
    # No unrooted input says where on its branch the root lies.
    return replace(result, drawn_root=drawn_root and (drawn_root[0], 1 / 2))
