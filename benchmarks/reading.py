"""Reading: coverage from a supermatrix, and trees with several tips for each species."""

import random
import re

from . import generate
from .measure import apart, row, table

TAXA, LOCI, LENGTH = 5000, 100, 1000


def _rows():
    """Each taxon has the first locus, and each other with a chance of one half."""
    rng = random.Random(1)
    for taxon in range(TAXA):
        locus = "".join(rng.choices("ACGT", k=LENGTH))
        others = (locus if rng.random() < 0.5 else "-" * LENGTH for _ in range(LOCI - 1))
        yield f"t{taxon}", locus + "".join(others)


def _sequential():
    return (f"{name}  {sites}\n" for name, sites in _rows())


def _interleaved(width, named_again):
    rows = list(_rows())
    for at in range(0, LOCI * LENGTH, width):
        is_named = named_again or not at
        yield "".join(f"{name * is_named}  {own[at : at + width]}\n" for name, own in rows) + "\n"


def _fasta(width):
    for name, sites in _rows():
        lines = (sites[at : at + width] for at in range(0, len(sites), width))
        yield f">{name}\n" + "\n".join(lines) + "\n"


def _phylip(lines):
    yield f"{TAXA} {LOCI * LENGTH}\n"
    yield from lines


def _nexus(lines, option=""):
    yield f"#NEXUS\nbegin data;\ndimensions ntax={TAXA} nchar={LOCI * LENGTH};\n"
    yield f"format datatype=dna gap=- {option};\nmatrix\n"
    yield from lines
    yield ";\nend;\n"


LAYOUTS = {
    "FASTA, 60 sites a line": lambda: _fasta(60),
    "PHYLIP": lambda: _phylip(_sequential()),
    "PHYLIP, interleaved by 60": lambda: _phylip(_interleaved(60, named_again=False)),
    "NEXUS": lambda: _nexus(_sequential()),
    "NEXUS, interleaved by 100": lambda: _nexus(_interleaved(100, named_again=True), "interleave"),
}


def _write(path, layout):
    with path.open("w") as file:
        file.writelines(layout())


def _with_two_tips(rng):
    shapes = generate.induced(
        generate.random_tree(1000, rng), generate.by_chance(1000, 1000, 0.8, rng)
    )
    return re.sub(r"t\d+", r"(\g<0>_a,\g<0>_b)", generate.text(shapes, rng))


def run(bench, options):
    table("Input", "File", "check", "Memory")
    tree = bench.input("matrix", lambda rng: generate.text([generate.random_tree(TAXA, rng)], rng))
    loci, matrix = bench.folder / "partitions", bench.folder / "supermatrix"
    loci.write_text(
        "".join(f"DNA, g{at} = {at * LENGTH + 1}-{(at + 1) * LENGTH}\n" for at in range(LOCI))
    )
    for name, layout in LAYOUTS.items():
        apart(lambda layout=layout: _write(matrix, layout))
        _row(name, matrix, bench.ours("check", tree, "--coverage", matrix, "--partitions", loci))
    matrix.unlink()
    genes = bench.input("two-tips", _with_two_tips)
    ours = bench.ours("check", genes, "--species-pattern", "(.*)_")
    _row("1,000 trees of 800 species, two tips each", genes, ours)


def _row(name, path, ours):
    row(name, f"{path.stat().st_size / 2**20:.0f} MB", ours, f"{ours.megabytes:.0f} MB")
