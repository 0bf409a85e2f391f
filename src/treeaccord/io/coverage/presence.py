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
    """Takes an alignment's rows from its reader, and keeps only a cell for each row and locus."""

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
        """Note in a row's cells the kinds of symbol among its waiting sites."""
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
                cells[locus] |= (_N_BIT if _N in part else 0) | (_X_BIT if _X in part else 0)

    def _slices_of(self, start: int, stop: int) -> list[tuple[int, slice]]:
        """The loci's sites within a stretch, counted from its start."""
        slices = []
        for number, locus in enumerate(self._loci):
            for sites in locus.sites:
                if sites.start < stop and start < sites.stop:
                    ahead = sites.start - start
                    first = ahead if ahead >= 0 else ahead % sites.step
                    slices.append((number, slice(first, sites.stop - start, sites.step)))
        return slices

    def finished(self) -> list[bytes]:
        """For each row, a flag for each locus."""
        for row in range(len(self.names)):
            self._take(row)
        data_bits = bytearray()
        for locus, bases, others in zip(self._loci, self._bases, self._others, strict=True):
            is_protein = others > bases if locus.is_protein is None else locus.is_protein
            data_bits.append(_DATA_BIT | (_N_BIT if is_protein else _X_BIT))
        # As one long number, all the cells of a row are masked at once.
        mask, as_flag = int.from_bytes(data_bits), b"\0" + b"\1" * 255
        masked = (int.from_bytes(cells) & mask for cells in self._cells)
        return [row.to_bytes(len(data_bits)).translate(as_flag) for row in masked]
