"""``count`` on the published stands, beside terraphast and Gentrius."""

import re
from decimal import Decimal

import treeaccord

from .measure import faster, published, row, table

LIMIT = 15
NO_STOP = ("-g_stop_t", 0, "-g_stop_i", 0, "-g_stop_h", 0)


def run(bench, options):
    table(
        "Stand",
        "Supertrees",
        "count",
        "Memory",
        "consensus",
        "100 samples",
        "terraphast",
        "Gentrius",
    )
    for path in published("stands", options.only):
        ours = bench.ours("count", path)
        total = int(ours.output.read_text())
        others = bench.ours("consensus", path), bench.ours("list", path, "--sample", 100)
        cells = []
        for peer, time in ((options.terraphast, _terraphast), (options.iqtree, _gentrius)):
            theirs = peer and time(bench, peer, path)
            if (
                theirs
                and theirs.code == 0
                and not re.search(rf"\b{total}\b", theirs.output.read_text())
            ):
                cells.append(f"{theirs}, another count")
            else:
                cells.append(
                    f"{theirs} ({faster(ours, theirs)})" if theirs else "cannot" if peer else ""
                )
        shown = f"{total:,}" if total < 10**12 else f"{Decimal(total):.2e}"
        row(path.stem, shown, ours, f"{ours.megabytes:.0f} MB", *others, *cells)


def _gentrius(bench, iqtree, path):
    return bench.gentrius(iqtree, path, *NO_STOP, limit=LIMIT)


def _terraphast(bench, program, path):
    """It takes one binary supertree and a matrix, and needs a taxon that is in every tree."""
    trees = treeaccord.read(path)
    members = [set(tree.taxa) for tree in trees]
    if not set.intersection(*members):
        return None
    tree, matrix = bench.folder / "terraphast.nwk", bench.folder / "terraphast.data"
    tree.write_text(next(treeaccord.supertrees(trees)).newick(outgroup=trees.taxa[0]))
    rows = (" ".join(str(int(name in own)) for own in members) + f" {name}" for name in trees.taxa)
    matrix.write_text(f"{len(trees.taxa)} {len(trees)}\n" + "\n".join(rows) + "\n")
    return bench.best(program, tree, matrix, limit=LIMIT)
