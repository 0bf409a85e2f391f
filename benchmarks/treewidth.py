"""The treewidth engine alone, and what the reduction rules do for it."""

import sys
from importlib import import_module
from importlib.util import find_spec

from . import inputs
from .check import FIRST_TREE, TREESWIFT
from .measure import SHARED, TREEACCORD, apart, faster, published, row, table

ENGINE = ("--engine", "treewidth", "--json")


def run(bench, options):
    curves = {}
    for part in (by_taxa, by_trees, given_sets):
        if not options.only or part.__name__ in options.only:
            part(bench, options, curves)
    if options.plot:
        apart(lambda: import_module(".plot", __package__).plot_engine(curves, options.plot))


def alone(bench, path, *options):
    """The run, and cells for its width and largest table."""
    ours = bench.ours("check", path, *ENGINE, "--no-reduce", *options, codes=(0, 1))
    return ours, ours.json()["stats"]["width"], f"{ours.json()['stats']['largest_table']:,}"


def generated(bench, taxa, k, share=0, chance=0.6):
    make = inputs.dense(taxa, k, chance=chance, collapse=share)
    return bench.input(f"dp-{k}-{share}-{chance}-{taxa}", make)


def by_taxa(bench, options, curves):
    table("k", "Collapsed", "Taxa", "Width", "Largest table", "Time", "Memory", "Steps", "Reading")
    for k, share, taxa in ((4, 0, 50_000), (4, 0.2, 50_000), (10, 0, 20_000)):
        small, last = (
            alone(bench, generated(bench, taxa // own, k, share))[0] for own in (100, 10)
        )
        ours, *sizes = alone(bench, path := generated(bench, taxa, k, share))
        steps = ", ".join(f"{ours[at] / last[at]:.1f}x" for at in (0, 1))
        reading = find_spec("treeswift") and bench.best(sys.executable, "-c", TREESWIFT, path)
        against = f"{ours.seconds / reading.seconds:.1f}x" if reading else ""
        row(
            k, f"{share:.0%}", f"{taxa:,}", *sizes, ours, f"{ours.megabytes:.0f} MB", steps, against
        )
        if not share:
            points = zip((taxa // 100, taxa // 10, taxa), (small, last, ours), strict=True)
            curves["taxa", f"treewidth engine, k = {k}"] = [(n, own.seconds) for n, own in points]
    for taxa in (200, 1000, 2000, 5000) if options.iqtree else ():
        theirs = bench.gentrius(options.iqtree, generated(bench, taxa, 10), *FIRST_TREE)
        curves.setdefault(("taxa", "Gentrius, k = 10"), []).append((taxa, theirs.seconds))


def by_trees(bench, options, curves):
    table("k", "Variation", "Width", "Largest table", "Time", "Gentrius", "Speed-up")
    for k in (5, 10, 20, 50, 100):
        ours, *sizes = alone(bench, path := generated(bench, 1000, k))
        curves.setdefault(("trees", "treewidth engine"), []).append((k, ours.seconds))
        peer = "", ""
        if theirs := options.iqtree and bench.gentrius(options.iqtree, path, *FIRST_TREE):
            curves.setdefault(("trees", "Gentrius"), []).append((k, theirs.seconds))
            peer = theirs, faster(ours, theirs)
        row(k, "", *sizes, ours, *peer)
    agreeing = bench.input("dp-strict", inputs.dense(1000, 20, chance=0.6, polytomies=0.2))
    for words, path, *flags in (
        ("20% collapsed", generated(bench, 1000, 20, 0.2)),
        ("chance 0.3", generated(bench, 1000, 20, chance=0.3)),
        ("`--strict`, from a source with polytomies", agreeing, "--strict"),
    ):
        ours, *sizes = alone(bench, path, *flags)
        row(20, words, *sizes, ours, "", "")


def given_sets(bench, options, curves):
    if not SHARED.is_dir():
        return
    table("Set", "k", "Width", "Largest table", "Verdict", "Time")
    for path in (*published("stands"), *sorted(SHARED.glob("cases/hidden-conflict/*.nwk"))):
        if (k := path.read_text().count(";")) < 100:
            ours, *sizes = alone(bench, path)
            row(path.stem, k, *sizes, ours.json()["verdict"], ours)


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
