"""Which trees stand behind each branch, and which against it."""

from collections.abc import Iterator

from ..limits import checkpoint
from ..trees.topology import Ints, ints
from .study import Record, Study

KEYS = ("branch", "tree", "name", "says")


def branch_trees(study: Study) -> Iterator[Record]:
    """A record for each branch and each tree that is not silent on it, in that order.

    A tree `says` "support"; "rival" if it has the branch's most frequent rival; or "contradict".
    """
    voices, names = _voices(study), [tree.name for tree in study.trees]
    wanted = [(node, rivals[0].cuts) for node, rivals in study.rivals.items()]
    holders = study.splits.holders(study.pairings, wanted) if wanted else ()
    with_rival = dict(zip(study.rivals, holders, strict=True))
    for node, branch in study.ids.items():
        checkpoint()
        rivals = set(with_rival.get(node, ()))
        for voice in voices.pop(node):
            index, says = (voice, "support") if voice >= 0 else (~voice, "contradict")
            says = "rival" if index in rivals else says
            yield {"branch": branch, "tree": index + 1, "name": names[index], "says": says}


def _voices(study: Study) -> dict[int, Ints]:
    """For each inner branch: the index of each tree for it, and the complement of each against."""
    parent, voices = study.reference.topology.parent, {node: ints() for node in study.ids}
    for index, (ballot, _, _) in enumerate(study.pairings):
        checkpoint()
        for voice, branches in ((index, ballot.support), (~index, ballot.contradict)):
            for node, top in ballot.paths(branches):
                while node != top:
                    voices[node].append(voice)
                    node = parent[node]
    return voices
