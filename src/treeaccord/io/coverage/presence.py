"""Works out which rows of an alignment have data in which loci, as the sites go by.

Only gaps, ``?``, and ``N`` in DNA or ``X`` in protein mean absent. Where nothing says which of the
two a locus is, its letters do, so each cell first notes just the kinds of symbol that it has.
"""

from collections.abc import Sequence
from functools import lru_cache

from .partitions import Locus

_ABSENT, _BASE, _OTHER, _N, _X = range(5)
_DATA_BIT, _N_BIT, _X_BIT = 1, 2, 4
_SHORT, _MOST_WAITING = 1000, 32
"""Short stretches of a row are taken several at a time."""
_SITES_TO_JUDGE = 2000


class Presence:
    def __init__(self, loci: Sequence[Locus], absent: str = "") -> None:
        """`absent` has any further symbols for gaps or missing data."""
        self.names: list[tuple[str, int]] = []
        """With their lines."""
        self.lengths: list[int] = []
        self._waiting: list[list[str]] = []
        self._loci, self._cells = loci, list[bytearray]()
        self._bases, self._others = [0] * len(loci), [0] * len(loci)
        kinds = bytearray([_OTHER]) * 256
        for kind, symbols in ((_BASE, "ACGTU"), (_N, "N"), (_X, "X"), (_ABSENT, "-?" + absent)):
            for symbol in (symbols.upper() + symbols.lower()).encode():
                kinds[symbol] = kind
        self._kinds, self._slices = bytes(kinds), lru_cache(maxsize=64)(self._slices_of)

    def begin(self, name: str, line: int) -> int:
        self.names.append((name, line))
        self.lengths.append(0)
        self._cells.append(bytearray(len(self._loci)))
        self._waiting.append([])
        return len(self.names) - 1

    def add(self, row: int, sites: str) -> None:
        (waiting := self._waiting[row]).append(sites)
        if len(sites) > _SHORT or len(waiting) > _MOST_WAITING:
            self._take(row)

    def _take(self, row: int) -> None:
        text = "".join(self._waiting[row])
        kinds = text.encode("ascii", "ignore").translate(self._kinds, b" \t\n")
        start, cells, bases, others = self.lengths[row], self._cells[row], self._bases, self._others
        self._waiting[row], self.lengths[row] = [], start + len(kinds)
        for locus, sites in self._slices(start, start + len(kinds)):
            part = kinds[sites]
            if _BASE in part or _OTHER in part:
                cells[locus] = _DATA_BIT
                if bases[locus] + others[locus] < _SITES_TO_JUDGE:
                    bases[locus] += part.count(_BASE)
                    others[locus] += part.count(_OTHER)
            else:
                cells[locus] |= _N_BIT * (_N in part) | _X_BIT * (_X in part)

    def _slices_of(self, start: int, stop: int) -> list[tuple[int, slice]]:
        """The loci's sites within a stretch, counted from its start."""
        return [
            (
                at,
                slice(
                    max(own.start - start, (own.start - start) % own.step),
                    own.stop - start,
                    own.step,
                ),
            )
            for at, locus in enumerate(self._loci)
            for own in locus.sites
            if own.start < stop and start < own.stop
        ]

    def finished(self) -> list[bytes]:
        """For each row, a flag for each locus."""
        for row in range(len(self.names)):
            self._take(row)
        counting = bytes(_DATA_BIT | (_N_BIT if own else _X_BIT) for own in self._are_proteins())
        mask, flags = int.from_bytes(counting), b"\0" + b"\1" * 255
        return [
            (int.from_bytes(own) & mask).to_bytes(len(own)).translate(flags) for own in self._cells
        ]

    def _are_proteins(self) -> list[bool]:
        counts = zip(self._loci, self._bases, self._others, strict=True)
        return [
            others > bases if locus.is_protein is None else locus.is_protein
            for locus, bases, others in counts
        ]
