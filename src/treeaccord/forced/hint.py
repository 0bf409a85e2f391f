"""What a consensus says about pruning that was not asked for. Results hold it."""

from typing import NamedTuple


class Hint(NamedTuple):
    """Without these taxa, the consensus would have so many more branches."""

    taxa: tuple[str, ...]
    gain: int

    def to_dict(self) -> dict[str, object]:
        return {"taxa": list(self.taxa), "gain": self.gain}
