"""One hierarchy from several trees that each carry some higher taxa as inner labels."""

from collections.abc import Iterable, Iterator
from itertools import permutations

from ...errors import InputError
from ...limits import checkpoint, paced
from ...trees.taxa import name_key
from ...trees.topology import ints
from ...wording import excerpt
from .listing import Listing

_Place = tuple[Listing, int]


class Nesting:
    """Which names are within which, by key. Only labelled nodes count."""

    def __init__(self, trees: Iterable[Listing], source: str) -> None:
        self._parents: dict[str, dict[str, _Place]] = {}
        self._places: dict[str, list[_Place]] = {}
        for tree in trees:
            for node, name in enumerate(paced(tree.names)):
                if key := name_key(name):
                    self._places.setdefault(key, []).append((tree, node))
                    parents = self._parents.setdefault(key, {})
                    above = next((own for own in _keys_above(tree, node) if own != key), None)
                    if above is None or above in parents:
                        continue
                    if len(self._places[key]) > 1 and key in self._above(above):
                        cause = f"{excerpt(name)} is both within {excerpt(above)} and above it"
                        raise InputError(
                            f"this is no hierarchy: {cause}", source, tree.line_of(node)
                        )
                    parents[above] = tree, node

    def _above(self, key: str) -> set[str]:
        found, todo = set[str](), [key]
        while todo:
            new = self._parents[todo.pop()].keys() - found
            found |= new
            todo += new
        return found

    def _lowest_parents(self, key: str) -> list[str]:
        parents = self._parents[key]
        higher = set[str]().union(*map(self._above, parents)) if len(parents) > 1 else ()
        return [own for own in parents if own not in higher]

    def _reaches_outside(self, one: str, other: str) -> bool:
        """Does a tree with the taxon `other` have some of `one` outside it?"""
        checkpoint()
        return any(
            node != top and top not in tree.ancestors(node) and one in {key, *self._above(key)}
            for tree, top in self._places[other]
            if top in tree.parent
            for node, key in enumerate(map(name_key, tree.names))
            if key
        )

    def listing(self) -> Listing:
        """Two taxa that share a member are nested, and a tree may show which is the larger.

        Where none does, the member is listed under both.
        """
        for key in paced(self._parents):
            for small, large in permutations(self._lowest_parents(key), 2):
                is_open = large not in self._above(small) and small not in self._above(large)
                if (
                    is_open
                    and self._reaches_outside(large, small)
                    and not self._reaches_outside(small, large)
                ):
                    self._parents[small][large] = self._places[small][0]
        number = {key: at for at, key in enumerate(self._parents, 1)}
        firsts, seconds = [], []
        for key, parents in paced(self._parents.items()):
            lowest = [(number[own], parents[own]) for own in self._lowest_parents(key)]
            firsts.append(lowest[0] if lowest else (0, self._places[key][0]))
            seconds += lowest[1:]
        places = [place for _, place in firsts + seconds]
        return Listing(
            ints([-1, *(above for above, _ in firsts + seconds)]),
            ["", *(tree.names[node] for tree, node in places)],
            lambda at: places[at - 1][0].line_of(places[at - 1][1]),
        )


def _keys_above(tree: Listing, node: int) -> Iterator[str]:
    return filter(None, (name_key(tree.names[own]) for own in tree.ancestors(node)))
