"""A taxonomy that is matched to some trees: which of its higher taxa are clades of a tree."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from .splits import Restrictor, lost_branches
from .taxa import Taxa
from .topology import Ints, Sides, Topology, ints, tidy


@dataclass(frozen=True, repr=False)
class Taxonomy:
    """A hierarchy of tips. It knows them by name, and so serves any table of taxa."""

    shape: Topology
    """Rooted, and not tidy. Its leaves hold indices into `tips`."""
    tips: tuple[str, ...]
    names: Mapping[int, str] = field(hash=False)
    """The higher taxa, by node."""
    whole: Callable[[], "Taxonomy"] | None = field(default=None, compare=False)
    """Reads it again, and keeps the tips that no tree has too."""

    def on(self, table: Taxa, present: Ints | None = None) -> Topology:
        """The shape with the table's numbers on its leaves. Tips that are not there are blank."""
        known = range(len(table.names)) if present is None else set(present)
        found = map(table.find, self.tips)
        return self.shape.relabel(
            ints(own if own is not None and own in known else -1 for own in found)
        )

    def as_input(self, table: Taxa, present: Ints | None = None) -> tuple[Topology, Ints]:
        """It as one more input tree, and the branch there that each node became, or -1."""
        shape = self.on(table, present)
        if table.root is not None:
            shape = Topology(shape.parent + ints([0]), shape.taxon + ints([table.root]))
        return tidy(shape)

    def lost(self, tree: Topology, table: Taxa) -> list[int]:
        """The nodes whose members no branch of a tree sets apart from the other tips."""
        shape, image = self.as_input(table, tree.leaves())
        lost = set(lost_branches(tree, [shape])[0]) if shape.split_count() else set()
        return [node for node in range(self.shape.size) if image[node] in lost]

    def broken(self, tree: Topology, table: Taxa) -> tuple[str, ...]:
        """The higher taxa that are no clades of a tree, the largest first."""
        sides = Sides(self.shape)
        nodes = sorted(self.lost(tree, table), key=lambda node: -len(sides.span(node)))
        return tuple(self.names[node] for node in nodes if node in self.names)

    def clade_names(self, drawn: Topology, table: Taxa) -> dict[int, str]:
        """The lowest higher taxon for each node of a rooted tree. Unknown tips do not count."""
        own = self.on(table, drawn.leaves())
        if own.leaf_count() < 2:
            return {}
        shown, origin = Restrictor(drawn).induce(own.taxon)
        sides = Sides(shown)
        clades = {sides.span(node): origin[node] for node in (0, *shown.inner_branches())}
        spans, members = spans_in(own, sides.leaves), Sides(own)
        return {
            clades[spans[node]]: name
            for node, name in sorted(self.names.items())
            if spans[node] in clades and len(spans[node]) == len(members.span(node))
        }


def spans_in(shape: Topology, order: Ints) -> list[range]:
    """For each node, the shortest stretch of `order` with all its taxa that are there."""
    place = {taxon: at for at, taxon in enumerate(order)}
    starts = [place.get(taxon, len(order)) for taxon in shape.taxon]
    stops = [place.get(taxon, -1) + 1 for taxon in shape.taxon]
    for node in range(shape.size - 1, 0, -1):
        above = shape.parent[node]
        starts[above] = min(starts[above], starts[node])
        stops[above] = max(stops[above], stops[node])
    return list(map(range, starts, stops))
