"""``compare``, beside IQ-TREE's ``--gcf``."""

import treeaccord

from . import damage, generate
from .measure import faster, row, table


def _genes(taxa, count, kind):
    """The first line is the reference. IQ-TREE wants roots with three children, as these have."""

    def make(rng):
        source = generate.random_tree(taxa, rng)
        shapes = [generate.collapsed(source, 0, rng)]
        for members in generate.by_chance(taxa, count, 0.9, rng):
            shape = generate.random_tree(taxa, rng) if kind == "unrelated" else shapes[0]
            shape = damage.leaves_moved(damage.interchanged(shape, 0.2, rng), 3, rng)
            shapes.append(shape if kind == "complete" else generate.induced(shape, [members])[0])
        return "".join(f"{tree}\n" for tree in treeaccord.parse(generate.text(shapes, rng)))

    return make


def run(bench, options):
    table("Taxa", "Trees", "Kind", "Time", "Memory", "IQ-TREE", "Speed-up")
    for taxa, count, kind in (
        (1000, 1000, "complete"),
        (1000, 1000, "unrelated"),
        (1000, 1000, "gappy"),
        (1000, 10_000, "gappy"),
        (10_000, 1000, "gappy"),
    ):
        reference, genes = bench.folder / "reference.nwk", bench.folder / "genes.nwk"
        with open(bench.input(f"genes-{taxa}-{count}-{kind}", _genes(taxa, count, kind))) as both:
            reference.write_text(next(both))
            with genes.open("w") as rest:
                rest.writelines(both)
        ours, peer = bench.ours("compare", genes, "--reference", reference, "--json"), ("", "")
        if options.iqtree and taxa == count:
            prefix = bench.folder / "gcf"
            theirs = bench.best(options.iqtree, "-t", reference, "--gcf", genes, "--prefix", prefix)
            peer = theirs, faster(ours, theirs)
        row(f"{taxa:,}", f"{count:,}", kind, ours, f"{ours.megabytes:.0f} MB", *peer)
