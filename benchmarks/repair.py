"""``repair`` on the published sets and on generated ones. Each answer is verified."""

import mmap
import re
from functools import partial

from treeaccord.trees.splits import lost_branches

from . import damage, generate
from .measure import SHARED, TREEACCORD, published, row, table

KINDS = ("branches", "taxa", "trees")


def repaired(bench, path, kind, *options, reading=()):
    """The run, and a cell with its cost, its bound unless the two meet, and its time."""
    ours = bench.once(TREEACCORD, "repair", path, "--drop", kind, "--json", *options, *reading)
    saved = ours.output.rename(bench.folder / "repair.json")
    if bench.once(TREEACCORD, "verify", path, "--result", saved, *reading).code != 0:
        raise SystemExit(f"the repair of {path.name} by {kind} does not verify")
    # Parsing all the JSON would swell this process, and with it the next one's peak memory.
    with open(saved, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        found = re.search(rb'"cost": (\d+), "lower_bound": (\d+)', text).groups()
    cost, bound = (f"{int(own):,}" for own in found)
    return ours, f"{f'**{cost}**' if cost == bound else f'{cost}, {bound}'}, {ours.seconds:.1f} s"


def run(bench, options):
    table("Set", "Branches, limit 2 s", *(kind.title() for kind in KINDS), "Peak memory")
    for path in published("real", options.only):
        runs = [repaired(bench, path, "branches", "--time-limit", 2)]
        runs += [repaired(bench, path, kind) for kind in KINDS]
        peak = max(ours.megabytes for ours, _ in runs)
        row(path.stem, *(cell for _, cell in runs), f"{peak:.0f} MB")


def run_generated(bench, options):
    table("Damage", "Drop", "Taxa", "The source's cost", "Repair", "Memory", "Steps")
    for words, harm, kind in (
        ("one leaf moved", damage.one_leaf, "branches"),
        ("one leaf moved", damage.one_leaf, "taxa"),
        ("interchanges", damage.interchanges, "branches"),
    ):
        before = None
        for taxa in (10_000, 100_000):
            name = f"{harm.__name__}-{taxa}"
            path = bench.input(name, _noted(bench, name, partial(damage.ten_trees, taxa, harm)))
            known = path.with_suffix(".cost").read_text() if kind == "branches" else 1
            ours, cell = repaired(bench, path, kind)
            steps = before and (
                f"{ours.seconds / before.seconds:.1f}x the time, "
                f"{ours.megabytes / before.megabytes:.1f}x the memory"
            )
            row(words, kind, f"{taxa:,}", known, cell, f"{ours.megabytes:.0f} MB", steps or "")
            before = ours

    table("Input", "Drop", "Repair")
    for name, words, make in (
        ("unrelated", "Two unrelated binary trees on 200 taxa", damage.unrelated(200)),
        ("unrelated-large", "The same on 20,000 taxa", damage.unrelated(20_000)),
        ("two-near", "Two on 100,000 taxa, with 100 leaves moved", damage.two_near),
        (
            "many-near",
            "100 on the same 300 taxa, each with a leaf moved 2 to 6 steps",
            damage.many_near,
        ),
    ):
        row(words, "taxa", repaired(bench, bench.input(name, make), "taxa")[1])
    if (path := SHARED / "truth" / "pectinate15_g100.trees").exists():
        row(
            f"{path.stem}: 100 noisy trees on 15 taxa",
            "branches",
            repaired(bench, path, "branches")[1],
        )

    table("Taxa", "Trees", "Leaves", "Moved", "The source's cost", *(own.title() for own in KINDS))
    for sizes in ((300, 1000, 15, 3), (600, 200, 300, 30), (8000, 40, 2000, 50)):
        name = "-".join(map(str, ("scattered", *sizes)))
        path = bench.input(name, _noted(bench, name, partial(damage.scattered, *sizes)))
        cells = (repaired(bench, path, kind)[1] for kind in KINDS)
        row(*(f"{own:,}" for own in sizes), path.with_suffix(".cost").read_text(), *cells)


def run_synthesis(bench, options):
    """Hundreds of studies on thousands of taxa."""
    table("Taxa", "Trees", "Kind", "The source's cost", "Limit", "Repair", "Memory")
    for taxa, words, make, limit in (
        (5000, "studies", partial(damage.studies, 5000, 600, 0), 30),
        (5000, "studies with an outgroup", partial(damage.studies, 5000, 600, 1), 30),
        (5000, "thinly spread", partial(damage.thinly_spread, 5000, 600), 60),
        (50_000, "studies with an outgroup", partial(damage.studies, 50_000, 6000, 1), 300),
    ):
        name = f"{words.replace(' ', '-')}-{taxa}"
        if name.startswith(tuple(options.only) or ""):
            path = bench.input(name, _noted(bench, name, make))
            ours, cell = repaired(bench, path, "branches", "--time-limit", limit)
            trees, known = path.read_text().count(";"), path.with_suffix(".cost").read_text()
            memory = f"{ours.megabytes:.0f} MB"
            row(f"{taxa:,}", f"{trees:,}", words, known, f"{limit} s", cell, memory)

    table("Set", "Options", "Repair", "Published, and not run here")
    folder = SHARED / "synthesis"
    birds, taxonomy = folder / "aves_prepared.nwk", folder / "aves_prepared_taxonomy.nwk"
    both = bench.input(
        "aves_prepared_and_taxonomy", lambda _: birds.read_text() + taxonomy.read_text()
    )
    for path, words, theirs in (
        (both, "--rooted --ranked", "Open Tree: 7,222, but more than the least at rank 23"),
        (birds, "--rooted", ""),
        (folder / "smidgenog5500.trees", "--rooted", "BCD: 5,354. SCS: 8,682"),
        (folder / "smidgenog5500.trees", "", ""),
        (folder / "scs10000.trees", "--rooted", ""),
        (SHARED / "real/opentree_sources.nwk", "--time-limit 5", ""),
    ):
        if path.name.startswith(tuple(options.only) or ""):
            reading = ["--rooted"] if "--rooted" in words else []
            cell = repaired(bench, path, "branches", *words.split(), reading=reading)[1]
            row(path.stem.removesuffix("-1"), words and f"`{words}`", cell, theirs)
    if (raw := folder / "aves_sources.nwk").name.startswith(tuple(options.only) or ""):
        reading = "--rooted", "--join-names", "--taxonomy", folder / "aves_taxonomy.nwk"
        cell = repaired(bench, raw, "branches", "--ranked", reading=reading)[1]
        row(raw.stem, "`--rooted --ranked --join-names --taxonomy`", cell, "")


def _noted(bench, name, damaged):
    """Makes the input, and notes beside it how many branches its source loses."""

    def make(rng):
        source, trees = damaged(rng)
        cost = sum(map(len, lost_branches(source, trees)))
        (bench.folder / f"{name}-1.cost").write_text(f"{cost:,}")
        return generate.text(trees, rng)

    return make
