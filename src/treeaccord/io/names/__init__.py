"""The stage that settles names: each taxon gets one number, whatever its spelling."""

from collections.abc import Mapping, Sequence

from ...limits import checkpoint
from ...trees.taxa import name_key
from ...trees.topology import Ints, Topology, ints
from ...wording import counted, excerpt
from ..document import STEPS_PER_CHECKPOINT, Document, RawTree


class Names:
    """Numbers the taxa in the order in which they are met."""

    def __init__(self, synonyms: Mapping[str, str], may_repeat: bool = False) -> None:
        self._may_repeat = may_repeat
        self.in_order: list[str] = []
        """Each as it was first typed."""
        self.numbers: dict[str, int] = {}
        """By :func:`name_key`."""
        self.inner_labels: set[str] = set()
        self._synonyms, self._renamed = synonyms, False
        self._rename: Mapping[str, str] = {}
        if synonyms:
            from .synonyms import resolved

            self._rename = resolved(synonyms)
        # The trees of a file share one list of labels, so each label is looked up only once.
        self._latest: tuple[Sequence[str], Ints] = ((), ints())

    def numbered(self, raw: RawTree, document: Document, place: int) -> Topology:
        """The tree with taxon numbers on its leaves. `place` is its number in messages."""
        shape = raw.shape.relabel(self._numbers_for(raw.names))
        self._check_leaves(shape, raw, document, place)
        self.inner_labels.update(note.label for note in raw.notes.values())
        return shape

    def renamed(self, name: str) -> str:
        return self._rename.get(name_key(name), name)

    def unused_synonyms(self) -> list[str]:
        if not self._synonyms or self._renamed:
            return []
        what, first = counted(len(self._synonyms), "synonym"), excerpt(next(iter(self._synonyms)))
        return [f"nothing was renamed: no tree has any of the {what}, such as {first}"]

    def _numbers_for(self, labels: Sequence[str]) -> Ints:
        """The taxon of each label. A name that is new gets the next number."""
        if labels is not self._latest[0]:
            self._latest = (labels, ints())
        numbers, table = self._latest[1], self.numbers
        for name in labels[len(numbers) :]:
            key = name_key(name)
            if key in self._rename:
                self._renamed = True
                name = self._rename[key]
                key = name_key(name)
            number = table.setdefault(key, len(table))
            if number == len(self.in_order):
                self.in_order.append(name.strip())
                if number % STEPS_PER_CHECKPOINT == 0:
                    checkpoint()
            numbers.append(number)
        return numbers

    def _check_leaves(self, shape: Topology, raw: RawTree, document: Document, place: int) -> None:
        """Refuse a leaf with no name, and a taxon that is in the tree twice."""
        blank = self.numbers.get("")
        if blank is not None and blank in shape.taxon:
            node, cause = shape.taxon.index(blank), "has a leaf with no name"
        elif not self._may_repeat and (repeat := shape.repeated_leaf()) is not None:
            node = repeat
            first = shape.taxon.index(shape.taxon[node])
            once, again = (raw.names[raw.shape.taxon[leaf]] for leaf in (first, node))
            cause = f"has the taxon {excerpt(self.in_order[shape.taxon[node]])} twice"
            if once != again:
                cause += f", as {excerpt(once)} and {excerpt(again)}"
            cause += "; each taxon may be in a tree only once (but see --species-pattern)"
        else:
            return
        name = f" ({excerpt(raw.name)})" if raw.name else ""
        offset = raw.offsets[node] if raw.offsets else None
        raise document.error(f"tree {place}{name} {cause}", offset)
