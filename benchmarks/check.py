"""``check`` with default options: beside its peers, at scale, and on hard inputs."""

import sys
from importlib import import_module
from importlib.util import find_spec
from statistics import median

from . import generate, inputs
from .measure import TREEACCORD, apart, faster, row, table

TREESWIFT = "import sys, treeswift; treeswift.read_tree_newick(sys.argv[1])"
TRALDA = """
import sys
from tralda.datastructures import Tree
from tralda.supertree import build_supertree
assert build_supertree([Tree.parse_newick(line.strip()) for line in open(sys.argv[1])])
"""
FIRST_TREE = ("-g_stop_t", 1, "-g_stop_i", 0, "-g_print")


def run(bench, options):
    curves = {}
    for part in (peers, growth, variations, sparse, rare, quartets):
        if not options.only or part.__name__ in options.only:
            part(bench, options, curves)
    if options.plot:
        apart(lambda: import_module(".plot", __package__).plot(curves, options.plot))


def dense(bench, taxa, trees, shape="random"):
    return bench.input(f"{shape}-{taxa}-{trees}", inputs.dense(taxa, trees, shape))


def peers(bench, options, curves):
    table("Input", "treeaccord", "Peer", "Peer's time", "Speed-up")

    def compare(name, ours, peer, theirs):
        row(name, ours, peer, theirs, faster(ours, theirs))

    for taxa, trees in ((100, 10), (1000, 10), (1000, 100), (10_000, 10)) if options.iqtree else ():
        path = dense(bench, taxa, trees)
        theirs = bench.gentrius(options.iqtree, path, *FIRST_TREE)
        compare(f"{taxa:,} taxa, {trees} trees", bench.ours("check", path), "Gentrius", theirs)
        if trees == 10:
            curves.setdefault("Gentrius, first tree", []).append((taxa, theirs.seconds))
    if find_spec("tralda"):
        path = bench.input("rooted", inputs.dense(10_000, 10, rooted=True))
        theirs = bench.best(sys.executable, "-c", TRALDA, path)
        compare(
            "10,000 taxa, 10 trees, `--rooted`",
            bench.ours("check", path, "--rooted"),
            "tralda",
            theirs,
        )
    for shape in inputs.SHAPES if find_spec("treeswift") else ():
        path = dense(bench, 100_000, 10, shape)
        theirs = bench.best(sys.executable, "-c", TREESWIFT, path)
        compare(
            f"100,000 taxa, 10 trees, {shape}",
            bench.ours("check", path),
            "TreeSwift, reading only",
            theirs,
        )
    idle = bench.best(sys.executable, "-c", "pass")
    for name, second, code in (("fit", "(A,B),(C,E)", 0), ("clash", "(A,C),(B,D)", 1)):
        path = bench.input(f"two-{name}", lambda _, text=second: f"((A,B),(C,D));({text});")
        ours = bench.ours("check", path, codes=(code,))
        row(
            f"Two quartets that {name}",
            ours,
            "`python -c pass`",
            idle,
            f"{ours.seconds / idle.seconds:.1f}x slower",
        )


def growth(bench, options, curves):
    table("Shape", "Taxa", "Trees", "Time", "Memory", "Step in time", "Step in memory")
    series = [[(shape, 10**power, 10) for power in range(2, 7)] for shape in inputs.SHAPES]
    for steps in [*series, [("random", 1000, trees) for trees in (100, 1000, 10_000)]]:
        last = None
        for shape, taxa, trees in steps:
            ours = bench.ours("check", dense(bench, taxa, trees, shape))
            ratios = [f"{ours[at] / last[at]:.1f}x" if last else "" for at in (0, 1)]
            row(shape, f"{taxa:,}", f"{trees:,}", ours, f"{ours.megabytes:.0f} MB", *ratios)
            if trees == 10:
                curves.setdefault(f"treeaccord, {shape}", []).append((taxa, ours.seconds))
            last = ours


def variations(bench, options, curves):
    table("100,000 taxa, 10 trees", "Shape", "Time", "Against the plain run")
    for shape in inputs.SHAPES:
        plain = dense(bench, 100_000, 10, shape)
        base = bench.ours("check", plain)

        def made(name, shape=shape, **how):
            return bench.input(f"{name}-{shape}", inputs.dense(100_000, 10, shape, **how))

        for name, path, flags, code in (
            ("`--strict`", plain, ["--strict"], 0),
            (
                "`--strict`, from a source with polytomies",
                made("fans", polytomies=0.3),
                ["--strict"],
                0,
            ),
            ("30% of branches collapsed", made("collapsed", collapse=0.3), [], 0),
            ("a plain conflict", made("plain", plant=inputs.plain_conflict), [], 1),
            ("a conflict that no pair shows", made("hidden", plant=inputs.hidden_conflict), [], 1),
        ):
            ours = bench.ours("check", path, *flags, codes=(code,))
            row(name, shape, ours, f"{ours.seconds / base.seconds:.1f}x")


def spread(runs):
    times = [run.seconds for run in runs]
    return f"{median(times):.2f} s", f"{max(times):.2f} s"


def seeds(bench, name, make):
    return [bench.input(name, make, seed) for seed in range(10)]


def sparse(bench, options, curves):
    table("Little overlap, 10 seeds", "Median", "Worst")
    for name, taxa, members in (
        (
            "500 taxa, 50 trees, each taxon in 3",
            500,
            lambda r: generate.each_taxon_in(500, 50, 3, r),
        ),
        (
            "2,000 taxa, 30 trees, each taxon in 2",
            2000,
            lambda r: generate.each_taxon_in(2000, 30, 2, r),
        ),
        ("100 taxa, 50 trees of 8", 100, lambda r: generate.of_size(100, 50, 8, r)),
    ):
        paths = seeds(bench, f"sparse-{taxa}", inputs.sparse(taxa, members))
        row(name, *spread([bench.ours("check", path) for path in paths]))


def rare(bench, options, curves):
    table("100 taxa, ten of them rare, in 5,000 loci; 200 seeds", "Median", "Worst")
    make = inputs.sparse(100, lambda rng: generate.with_rare_taxa(100, 5000, 10, rng))
    paths = [bench.input("rare", make, seed) for seed in range(200)]
    for command in ("check", "count"):
        runs = [bench.once(TREEACCORD, command, path, limit=60) for path in paths]
        if failed := [path.name for path, run in zip(paths, runs, strict=True) if run.code != 0]:
            raise SystemExit(f"{command} has no answer for {', '.join(failed)}")
        row(f"`{command}`", *spread(runs))


def quartets(bench, options, curves):
    table(
        "Quartets on 30 taxa, 10 seeds",
        "Median",
        "Worst",
        "Direct SAT: median",
        "Worst",
        "Seeds lost",
    )
    for count in (60, 120):
        for kind, make in (
            (
                "induced",
                inputs.sparse(30, lambda r, count=count: generate.of_size(30, count, 4, r)),
            ),
            ("random", inputs.random_quartets(30, count)),
        ):
            ours, theirs = [], []
            for path in seeds(bench, f"quartets-{kind}-{count}", make):
                theirs.append(bench.once(sys.executable, "-m", "benchmarks.direct_sat", path))
                ours.append(bench.ours("check", path, codes=(theirs[-1].code,)))
            lost = sum(one.seconds > other.seconds for one, other in zip(ours, theirs, strict=True))
            row(f"{count}, {kind}", *spread(ours), *spread(theirs), lost)
