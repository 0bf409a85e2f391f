"""How a repair's supertree stands to the taxonomy, in words."""

from collections.abc import Iterator

from ...repair.result import RepairResult
from ...wording import counted, listed


def taxonomy_lines(result: RepairResult, most: int = 10) -> Iterator[str]:
    """How many clades hold, up to `most` of the higher taxa that do not, and what was added."""
    if (fit := result.taxonomy) is None or not result:
        return
    kept = f"The supertree keeps {fit.kept:,} of the taxonomy's {counted(fit.clades, 'clade')}"
    if fit.kept == fit.clades:
        yield f"{kept}."
    elif fit.optimal:
        yield f"{kept}, proved to be the most that costs the trees nothing."
    else:
        yield f"{kept}. That is not proved to be the most: {fit.reason}."
    if fit.broken:
        rest = "; --json has them all" if len(fit.broken) > most else ""
        what = counted(len(fit.broken), "higher taxon")
        yield f"It breaks {what}: {listed(fit.broken, most)}{rest}."
    if fit.added:
        what = counted(len(fit.added), "tip")
        yield f"The taxonomy alone places {what}: {listed(fit.added)}."
        if result.cut_down:
            yield "What is said of the branches holds for the other taxa only."
