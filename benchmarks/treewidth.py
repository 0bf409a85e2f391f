"""The treewidth engine alone, and what the reduction rules do for it."""

from . import inputs
from .measure import TREEACCORD, published, row, table

ENGINE = ("--engine", "treewidth", "--json")


def run(bench, options):
    table(
        "k",
        "Collapsed",
        "Taxa",
        "Width",
        "Largest table",
        "Time",
        "Memory",
        "Step in time",
        "Step in memory",
    )
    for k, sizes in ((3, (5000, 50_000)), (4, (5000, 50_000)), (6, (5000,))):
        for share in (0, 0.2):
            last = None
            for taxa in sizes:
                make = inputs.dense(taxa, k, chance=0.6, collapse=share)
                ours = bench.ours(
                    "check", bench.input(f"dp-{k}-{share}-{taxa}", make), *ENGINE, "--no-reduce"
                )
                stats = ours.json()["stats"]
                ratios = [f"{ours[at] / last[at]:.1f}x" if last else "" for at in (0, 1)]
                sizes_seen = stats["width"], stats["largest_table"]
                row(
                    k,
                    f"{share:.0%}",
                    f"{taxa:,}",
                    *sizes_seen,
                    ours,
                    f"{ours.megabytes:.0f} MB",
                    *ratios,
                )
                last = ours


def run_reduction(bench, options):
    table("Stand", "k", "k after", "n", "n after", "Width", "Verdict within 30 s", "Time")
    for path in published("stands", options.only):
        ours = bench.once(TREEACCORD, "check", path, *ENGINE, "--time-limit", 30)
        result = ours.json()
        keys = ("trees_before", "trees_after", "taxa_before", "taxa_after", "width")
        cells = (result["stats"][key] for key in keys)
        row(
            path.stem,
            *("" if cell is None else f"{cell:,}" for cell in cells),
            result["verdict"],
            ours,
        )
