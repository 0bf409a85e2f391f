"""The branches that all of a set of supertrees have, found without listing or counting the set.

Such a branch is *forced*. The candidates are the branches of one member. Most are settled by a
polynomial test on rooted trees. The forced ones cut the problem into pieces, and within those the
rest is settled by asking for members that lack them.
"""

from collections.abc import Iterator

from ..limits import checkpoint
from .prover import Prover
from .supertrees import Supertrees


def forced_branches(supertrees: Supertrees) -> Iterator[int]:
    """Yields each forced branch of the example once it is proved, so a limit leaves a part."""
    todo, proved = [(supertrees, list(range(supertrees.example.size)))], 0
    while todo:
        supertrees, in_whole = todo.pop()
        checkpoint(f"consensus: {proved:,} branches proved")
        prover, found = Prover(supertrees), []
        for branch in prover.by_rooted_trees():
            found.append(branch)
            yield in_whole[branch]
        proved += len(found)
        if not (undecided := prover.undecided()):
            continue
        if found and supertrees.falls_into_pieces:
            todo += [
                (piece.supertrees, [in_whole[branch] for branch in piece.branches])
                for piece in sorted(supertrees.pieces(found), key=lambda piece: -piece.degree)
                if not undecided.isdisjoint(piece.branches)
            ]
        else:
            yield from map(in_whole.__getitem__, prover.by_search())
