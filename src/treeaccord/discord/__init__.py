"""Where trees disagree with a reference, what they have instead, and who is to blame."""

from ..io import Trees, as_collection
from ..io.reference import with_reference
from ..limits import checkpoint, within
from .result import Comparison
from .study import Study


def compare(trees: Trees, reference: object, *, time_limit: float | None = None) -> Comparison:
    """Hold gene trees against a species tree, branch by branch.

    Parameters
    ----------
    trees
        They may lack taxa and have polytomies. Taxa that the reference lacks are left out, with a
        warning.
    reference
        One tree, in any form that :func:`parse` takes. Species, joined names and exclusions that
        the trees were read with apply to it too, and so does `rooted`; thresholds do not.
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
        study = Study(tree, shared)
        records = study.branches(with_rivals=True), study.per_tree, study.per_taxon
    header = *trees.header()[:-1], shared.warnings
    return Comparison(*header, records, study, drawn_root, edits=trees.edits)
