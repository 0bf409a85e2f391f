"""A count and a consensus, in words."""

from ...stand.result import ConsensusResult, CountResult, digits
from ...wording import counted
from .verdict import all_trees

_WANDERERS_LISTED = 10


def roughly(number: int) -> str:
    """In full if that is short. Digits are cut off, not rounded, so a lower bound stays one."""
    text = digits(number)
    return f"{number:,}" if len(text) <= 15 else f"{text[0]}.{text[1:3]} x 10^{len(text) - 1}"


def count_headline(result: CountResult) -> str:
    what = all_trees(result)
    if not result.exact and not result.count:
        return f"Unknown: {result.reason} before any supertree was found."
    if not result.exact:
        return f"At least {roughly(result.count)} binary trees display {what}; {result.reason}."
    if not result.count:
        return f"Incompatible: no tree displays {what}."
    if result.count == 1:
        return f"The supertree is unique: exactly one binary tree displays {what}."
    about = "Exactly" if result.count < 10**15 else "About"
    return f"{about} {roughly(result.count)} binary trees display {what}."


def consensus_headline(result: ConsensusResult) -> str:
    if result.conflict is not None:
        return f"Incompatible: no tree displays {all_trees(result)}."
    if result.tree is None or result.count is None:
        return f"Unknown: {result.reason} before the consensus was found."
    if result.count == 1:
        return f"The supertree of {all_trees(result)} is unique, and is its own consensus."
    shape = result.tree.topology
    return (
        f"All {roughly(result.count)} binary supertrees share {shape.split_count():,} of their "
        f"{counted(shape.leaf_count() - 3, 'inner branch')}."
    )


def consensus_remarks(result: ConsensusResult) -> list[str]:
    if not result.uncertain:
        clades_move = result.tree is not None and result.count != 1
        return ["No taxon was seen to move alone: whole clades do."] if clades_move else []
    taxa = [f"{taxon} ({places:,})" for taxon, places in result.uncertain]
    return [
        "Least certain, with the number of branches that each could sit on:",
        *(f"  {line}" for line in taxa[:_WANDERERS_LISTED]),
        *([f"  and {len(taxa) - _WANDERERS_LISTED:,} more"] * (len(taxa) > _WANDERERS_LISTED)),
    ]
